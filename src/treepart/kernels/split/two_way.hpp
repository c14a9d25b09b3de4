// Exact methods for two groups. They take no notice of whether a group is left without a vertex.
#pragma once

#include "common/watch.hpp"
#include "split/rules.hpp"

namespace treepart {

struct TwoWay {
    std::vector<Group> groups;  // empty if none were found
    Cost bound = 0;             // nothing cuts less
};

// Tries every set of 0, 1, 2, ... edges until one fits, the cut would pass `ceiling`, or the work is spent. All
// costs must be equal, and nothing pinned.
TwoWay two_way_lookup(const Rules& rules, Cost ceiling, std::int64_t work, std::uint64_t seed, Watch& watch);

// The least cut up to `ceiling`, in time that grows with the square of the total weight.
TwoWay two_way_table(const Rules& rules, Cost ceiling, std::size_t most_cells, std::uint64_t seed, Watch& watch);

}  // namespace treepart
