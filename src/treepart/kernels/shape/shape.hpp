// Linear-time passes over a forest.
#pragma once

#include "common/types.hpp"
#include "common/watch.hpp"

namespace treepart {

struct Preorder {
    std::vector<Vertex> order;    // the vertices in preorder; empty if the parents hold a cycle
    std::vector<Vertex> parents;  // of order[i], as a position in `order`
    Vertex on_cycle = -1;
};

// Siblings, and roots, keep their order. Every parent must be -1 or a vertex.
Preorder preorder(View<Vertex> parents, Watch& watch);

struct Rooting {
    std::vector<Vertex> parents;
    std::vector<std::int32_t> edges;  // the edge that joins each vertex to its parent, or -1
    std::int32_t closing_edge = -1;   // the first edge that closes a cycle; nothing else is filled in then
};

// Directs the edges of a forest. Each tree is rooted at its vertex that comes first in `roots`, or failing
// that at its lowest vertex.
Rooting root_edges(Vertex count, View<Vertex> tails, View<Vertex> heads, View<Vertex> roots, Watch& watch);

// The total of `values` in each subtree. Parents must come before their children.
std::vector<std::int64_t> subtree_totals(View<Vertex> parents, View<std::int64_t> values);

// Numbers the pieces left when each vertex with `starts` set is parted from its parent, in order of their top
// vertices. Parents must come before their children.
std::vector<Vertex> number_pieces(View<Vertex> parents, View<bool> starts);

}  // namespace treepart
