#pragma once

#include "common/watch.hpp"
#include "split/rules.hpp"

namespace treepart {

// A group for each vertex, by recursive bisection of the whole forest. The answer is the same on any number of
// threads. `watch` can end it only by throwing.
std::vector<Group> split_forest(const Rules& rules, std::uint64_t seed, int threads, Watch& watch);

}  // namespace treepart
