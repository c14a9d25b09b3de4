// The two-way table: for each weight, the least cut that gives colour 1 that weight.
#pragma once

#include <functional>

#include "common/random.hpp"
#include "common/watch.hpp"
#include "split/part.hpp"

namespace treepart {

// A vertex together with its loose children: small subtrees that are kept or parted whole. They count as one
// row of costs, so that a star takes one step.
struct Hub {
    Vertex parent;  // hubs are in preorder; hub 0 is a root above all roots, and has colour 0
    Cost cost;
    Colour pin;
    Vertex units;                 // its weight, with that of the loose children
    std::size_t loose_start = 0;  // the costs of parting 1, 2, ... units start here in `Skeleton::loose`
    Vertex loose_units = 0;

    Colour colour = 0;  // the answer: its colour, and how many loose units have the other one
    Vertex parted = 0;
};

struct Skeleton {
    std::vector<Hub> hubs;
    std::vector<Cost> loose;
};

// Is given the least cut for each number of units of colour 1, and picks one of those numbers, or -1 for none.
using Choose = std::function<Vertex(View<Cost>)>;
constexpr Cost unreachable = -1;

// Fills in the answer of each hub, breaking ties at random. Cuts above `ceiling` count as unreachable. Returns
// false if nothing was chosen or the watch stopped it. Past `most_cells`, tables are dropped and worked out again.
bool colour_by_table(Skeleton& skeleton, Cost ceiling, const Choose& choose, Random& random, Watch& watch,
                     std::size_t most_cells = std::size_t{1} << 24);

}  // namespace treepart
