// One bisection: by lookup where a few cuts will do, and otherwise by a table of the part in outline.
#pragma once

#include "split/lookup.hpp"
#include "split/outline.hpp"

namespace treepart {

class Bisector {
  public:
    Bisector(const Rules& rules, const Part& part, Random& random, Watch& watch)
        : rules_(rules),
          part_(part),
          random_(random),
          watch_(watch),
          lookup_(part, random, watch),
          outline_(part, watch) {}

    // Sets `colouring` and returns the window that it is in, or nearest to. Returns null if it finds no colouring
    // that cuts at most `ceiling`, which it always does when that is `most_total`.
    const Window* bisect(const Goal& goal, Cost ceiling);

    Colouring colouring;

  private:
    bool look_up(Cost ceiling);
    bool deal_trees();
    void use_table(Cost ceiling);
    Vertex choose_units(View<Cost> cuts, Weight unit, const Window*& chosen);
    void adjust(const Window& window);
    void sweep(const Window& window);
    double score(const Colouring& candidate, const Window& window) const;

    const Rules& rules_;
    const Part& part_;
    Random& random_;
    Watch& watch_;
    Lookup lookup_;
    Outline outline_;
    const Goal* goal_ = nullptr;
    const Window* window_ = nullptr;
    Lookup::Find find_{0};
    Colouring draft_;
    std::vector<Colour> frozen_;
};

}  // namespace treepart
