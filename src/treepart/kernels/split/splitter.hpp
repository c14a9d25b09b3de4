// Recursive bisection.
#pragma once

#include <array>
#include <optional>

#include "split/bisector.hpp"
#include "split/pieces.hpp"

namespace treepart {

// Some vertices, the groups to divide them among, and their weight.
struct Task {
    std::span<Node> nodes;
    View<Group> groups;
    Weight weight;

    bool is_finished() const { return groups.size() == 1 || nodes.empty(); }
};

class Splitter {
  public:
    Splitter(const Rules& rules, Random& random, Watch& watch)
        : rules_(rules), random_(random), watch_(watch), part_(rules.forest), bisector_(rules, part_, random, watch) {}

    // Reorders the nodes so that those of each group are together, lists them in `finished`, and returns the cut.
    // Gives up if that would pass `ceiling`, or if the watch stops it. The groups may break their limits.
    // With `scattered`, slack is shared out at random rather than evenly.
    std::optional<Cost> split(const Task& whole, Cost ceiling, bool scattered);
    // One step of that.
    std::optional<std::array<Task, 2>> halve(const Task& task, Cost ceiling, bool scattered);

    std::vector<Task> finished;

  private:
    bool has_pins(const Task& task) const;
    void mark_pins(const Task& task, Group first_groups);
    void supply_vertices(View<Group> groups, Colour colour, const Window& window);

    const Rules& rules_;
    Random& random_;
    Watch& watch_;
    Part part_;
    Goal goal_;
    Bisector bisector_;
    std::vector<Task> waiting_;
    PieceSorter sorter_;
    std::vector<Colour> group_colours_;
};

}  // namespace treepart
