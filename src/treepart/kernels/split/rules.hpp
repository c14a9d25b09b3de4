// An instance, with the facts about it that every bisection needs.
#pragma once

#include <algorithm>

#include "common/types.hpp"

namespace treepart {

constexpr std::int64_t most_total = std::int64_t{1} << 62;

// A sum of limits. It stops at 2^62, which no weight passes.
inline Weight capped_sum(Weight a, Weight b) { return std::min(a, most_total - b) + b; }

struct Rules {
    Rules(Forest forest, View<Weight> low, View<Weight> high, View<bool> required, View<Group> pins);

    Group parts() const { return static_cast<Group>(low.size()); }
    // How far a group with this weight and so many vertices is from keeping its limits.
    Weight breach(Group group, Weight load, std::size_t members) const {
        return std::max({load - high[group], low[group] - load, Weight{required[group] && members == 0}});
    }

    Forest forest;
    View<Weight> low, high;
    View<bool> required;
    View<Group> pins;  // empty if no vertex is pinned

    std::vector<Weight> floor;      // `low`, raised to allow for pins and for the vertex that a group must hold
    std::vector<Vertex> first_pin;  // of each group, or -1
    Cost least_cost = 0;
    double usual_cost = 0;  // of an edge that a good partition cuts
    bool equal_costs = true;
};

}  // namespace treepart
