// The least cut into pieces of given kinds: a dynamic program over lists of undominated states.
#pragma once

#include "common/types.hpp"
#include "common/watch.hpp"

namespace treepart {

// Pieces of one kind weigh `low` to `high`, and there are `least` to `most` of them, not counting tagged ones.
struct Kind {
    static constexpr std::int64_t any_number = -1;  // for `most`; `least` must then be 0

    Weight low;
    Weight high;
    std::int64_t least;
    std::int64_t most;
};

struct Carving {
    Forest forest;  // costs may be negative, if their magnitudes sum to less than 2^63
    std::vector<Kind> kinds;
    View<std::int32_t> tags;     // the kind that a vertex's piece must be of, or -1; no piece holds two tagged vertices
    View<std::int64_t> allowed;  // no solution has more untagged pieces within the subtree of each vertex
    Cost ceiling;                // dearer states are dropped, which is sound only if no cost is negative
};

struct Reach {
    std::size_t width;  // longer lists are thinned to this many states
    std::int64_t work;
};

struct Carved {
    bool found = false;
    Cost cost = 0;
    std::vector<std::int32_t> kinds;  // of the piece that each vertex is the top of, or -1
    bool thinned = false;             // if not, and `finished`, the answer is exact
    bool finished = false;            // false if work, time or memory ran out, or the kinds are too many to count
};

Carved carve(const Carving& carving, const Reach& reach, Watch& watch);

}  // namespace treepart
