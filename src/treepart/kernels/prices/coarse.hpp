// The forest as the price bound sees it, with weights counted in grains. docs/bound.md defines the terms.
#pragma once

#include "common/types.hpp"
#include "common/watch.hpp"

namespace treepart {

// What can be cut off a run in pieces lighter than a grain.
struct Crumbs {
    Weight grains = 0;    // their total, rounded up
    Weight heaviest = 0;  // no such piece weighs more
    Cost cost = 0;        // and none costs less
};

// A path of vertices whose subtrees hold the same number of whole grains, at least one.
struct Run {
    std::int32_t parent;  // another run, or -1
    Vertex top, bottom;
    Vertex cheapest;  // the vertex of the run with the cheapest edge to its parent
    Cost cost;
    int spare;      // cutting the run takes off `grains`, or one less if this is 1
    Weight grains;  // in the subtree of `top`, rounded up
    Crumbs crumbs;
};

struct CoarseForest {
    std::vector<Run> runs;  // in preorder
    Weight loose = 0;       // the weight of all trees that are lighter than a grain
};

CoarseForest coarsen(const Forest& forest, Weight grain, Watch& watch);

inline Weight grains_up(Weight weight, Weight grain) { return weight / grain + (weight % grain != 0); }

}  // namespace treepart
