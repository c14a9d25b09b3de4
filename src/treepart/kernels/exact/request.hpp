// A request as the searches of this folder see it.
#pragma once

#include <algorithm>

#include "common/types.hpp"

namespace treepart {

// Groups that the rules do not tell apart.
struct Kind {
    Weight low, high;
    bool required;
    Group pinned;  // the one group of this kind if vertices are pinned to it, and otherwise -1
    std::vector<Group> groups;

    bool may_be_empty() const { return !required && low == 0 && pinned < 0; }
};

// Which of the open vertices lie in a group, one bit each. While the vertices are visited in order, a vertex is
// open from its own visit until that of its last child, so the open vertices are a stack.
using OpenSet = std::uint32_t;

struct Step {
    Weight weight;
    Weight weight_left;    // of this vertex and all later ones
    Weight lightest_left;  // the least positive weight among those
    Cost cost;
    Vertex parent;
    Group pin;
    int open;            // how many vertices are open before this one is visited
    OpenSet parent_bit;  // 0 at a root
    OpenSet closed_bit;  // the parent's bit if this is its last child
    OpenSet own_bit;     // 0 at a leaf

    OpenSet after(OpenSet before, bool taken) const { return (before & ~closed_bit) | (taken ? own_bit : 0); }
};

class Request {
  public:
    // `pins` may be empty. Few vertices may be open at once, which holds when large subtrees come last.
    Request(const Forest& forest, View<Weight> low, View<Weight> high, View<bool> required, View<Group> pins,
            bool one_piece_each);

    // The same groups for other vertices, without edges. The same groups must have pins.
    Request of_items(View<Weight> weights, View<Group> pins) const;

    Vertex size() const { return static_cast<Vertex>(steps.size()) - 1; }

    std::vector<Step> steps;  // one for each vertex, and one for the end
    std::vector<Kind> kinds;
    Group parts;
    bool connected;
};

// What a search for partitions within a budget came to.
struct Finding {
    std::vector<Group> groups;  // the best partition that it met; empty if none
    bool finished = false;      // whether nothing better fits the budget
};

// The sum of two weights, or 2^62 if that is less. No total weight is greater.
inline Weight capped_sum(Weight a, Weight b) { return a + std::min(b, (Weight{1} << 62) - a); }

}  // namespace treepart
