// A part in outline, for the table: weights in whole units, small subtrees as loose children of their parents,
// and chains without weight as their cheapest edge. With a unit of 1 nothing is lost.
#pragma once

#include "split/goal.hpp"
#include "split/table.hpp"

namespace treepart {

class Outline {
  public:
    Outline(const Part& part, Watch& watch) : part_(part), watch_(watch) {}

    void draw(Weight unit);
    // The colouring that the table has found for the skeleton. Its weight can be off by some units.
    void read(Colouring& colouring) const;
    // Flips loose subtrees, the cheapest for their weight first, until the weight is in the window. One that would
    // overshoot is passed over if `persistent`, and otherwise ends the attempt.
    void nudge(Colouring& colouring, const Window& window, bool persistent) const;
    // Joins loose subtrees back to their parents wherever the window allows it and the score gains.
    void rejoin(Colouring& colouring, const Goal& goal, const Window& window) const;

    Skeleton skeleton;
    Cost all_costs = 0;

  private:
    struct Trunk {  // a vertex that is in no loose subtree
        Vertex vertex, parent, branches, hub;
        Weight weight;  // with that of its loose children
    };
    struct Loose {
        Vertex vertex, trunk;
        std::uint32_t rank;
    };

    void find_trunk();
    void make_hubs();
    void sort_loose();
    void price_loose();

    const Part& part_;
    Watch& watch_;
    Weight unit_ = 1;
    std::vector<Trunk> trunk_;
    std::vector<Loose> loose_, spare_;
    std::vector<Vertex> tops_;  // the vertex under the edge that each hub's cost belongs to
};

}  // namespace treepart
