// Cuts that a wide star cannot avoid. Made at the start, they turn its arms into free trees, which every bisection
// then shares out in a fair mix. Bisection alone would sort them by weight, and groups of like arms pack badly.
#pragma once

#include "common/watch.hpp"
#include "split/part.hpp"
#include "split/rules.hpp"

namespace treepart {

// The forest's nodes, with small subtrees parted from each vertex that has more of them than any group can hold.
// Those that are cheapest for their weight go first, and the last one is left to the bisections.
std::vector<Node> shed_arms(const Rules& rules, Watch& watch);

}  // namespace treepart
