// Pieces under a cap, by shedding weight where it is cheapest for its amount. The least cost of a subtree, as a
// function of the weight of its open piece, is replaced by its convex hull, so a wide star takes no longer than a sort.
#pragma once

#include "common/types.hpp"
#include "common/watch.hpp"

namespace treepart {

struct Shed {
    Cost cost = 0;
    std::vector<Vertex> tops;
};

// No vertex may be heavier than `cap`; costs may be negative. With `fractional`, just the excess is shed and paid
// for, which gives no pieces but a lower bound on their cost. Otherwise the pieces are valid but need not be the best.
Shed shed_by_slopes(const Forest& forest, Weight cap, bool fractional, Watch& watch);

}  // namespace treepart
