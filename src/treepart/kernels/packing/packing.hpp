#pragma once

#include "common/types.hpp"
#include "common/watch.hpp"

namespace treepart {

// Puts each item in turn into the bin with the least room that holds it, the first such on a tie, or else into a new
// bin of size `cap`. The first bins exist already, with the given `rooms`. No item may be heavier than `cap`.
std::vector<Group> best_fit(View<Weight> items, View<Weight> rooms, Weight cap, Watch& watch);

}  // namespace treepart
