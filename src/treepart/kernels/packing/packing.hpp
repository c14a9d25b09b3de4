// Packing items into groups by weight alone.
#pragma once

#include "common/types.hpp"
#include "common/watch.hpp"

namespace treepart {

// Puts each item in turn into the bin with the least room that holds it, the first such on a tie, or else into a new
// bin of size `cap`. The first bins exist already, with the given `rooms`. No item may be heavier than `cap`.
std::vector<Group> best_fit(View<Weight> items, View<Weight> rooms, Weight cap, Watch& watch);

// Gives each item in turn to the group that is furthest below its target; among those, to one with the fewest
// items, and then to the first.
std::vector<Group> pack_greedily(View<Weight> items, View<Weight> targets, Watch& watch);

}  // namespace treepart
