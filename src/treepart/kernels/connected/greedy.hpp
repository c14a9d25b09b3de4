// Cutting a forest into pieces in one pass from the leaves up. The vertices must be in preorder.
#pragma once

#include "common/types.hpp"
#include "common/watch.hpp"

namespace treepart {

struct Pieces {
    std::vector<Vertex> tops;  // the highest vertex of each piece
    // The cut is the same for every limit from `same_from` to `same_to`, which lets a bisection take long steps.
    Weight same_from = 0;
    Weight same_to = 0;
};

// The fewest pieces of at most `cap` (Kundu and Misra). No vertex may be heavier than `cap`.
Pieces cut_under_cap(View<Vertex> parents, View<Weight> weights, Weight cap, Watch& watch);

// The most pieces of at least `floor` (Perl and Schach), or none if a whole tree is lighter than that.
Pieces cut_above_floor(View<Vertex> parents, View<Weight> weights, Weight floor, Watch& watch);

// A heuristic for unequal caps. Each piece takes the unused group with the least cap that holds it. It is cut off
// as soon as it weighs that group's `enough`, or when it makes its parent's piece too heavy for every unused group.
// Returns the tops of the pieces, or none if the groups run out.
std::vector<Vertex> cut_to_fit(View<Vertex> parents, View<Weight> weights, View<Weight> caps, View<Weight> enough,
                               Watch& watch);

struct Spans {
    std::vector<Group> owners;  // the group whose pins each vertex lies between, or -1
    Group stuck = -1;           // a group whose pins cannot be joined
    Group crossed = -1;         // the group whose pins are in its way, or -1 if they lie in different trees
};

// Joins the pins of each group by the paths between them.
Spans span_pins(View<Vertex> parents, View<Group> pins);

}  // namespace treepart
