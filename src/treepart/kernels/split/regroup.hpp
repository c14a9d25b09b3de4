// Regrouping: a few groups, mostly neighbours, are pooled and split afresh, over and over.
#pragma once

#include "common/watch.hpp"
#include "split/rules.hpp"

namespace treepart {

struct Regrouping {
    std::int64_t work;
    Cost enough;  // a cut at which to stop
    double heat;  // the chance that a step may raise the cut a little
};

// The best partition met on the way: the nearest to keeping the limits, and then the one that cuts least.
// `groups` must keep the pins.
std::vector<Group> regroup(const Rules& rules, View<Group> groups, Regrouping plan, std::uint64_t seed, Watch& watch);

}  // namespace treepart
