// Three exhaustive searches for the best partition that cuts at most `budget`. All give up when the watch has counted
// `work`.
#pragma once

#include "exact/completions.hpp"

namespace treepart {

// Each rule only saves work.
struct Rules {
    bool tables;    // bound the cut that is still to come
    bool symmetry;  // try one of several groups that are in the same state
    bool memo;      // leave a state that was met before at no greater cost
    bool weight;    // leave a state whose groups have too little room for what is left, or need too much
};

// Gives each vertex in turn a group. It takes any request, and little memory beside the memo.
Finding search_by_vertex(const Request& request, const Completions& completions, Rules rules, Cost budget,
                         std::int64_t work, Watch& watch);

// Lists every group that the budget allows, and covers the vertices with them. It gives up at once on more than 64
// vertices or groups, and as soon as the list is too long.
Finding search_by_group(const Request& request, const Completions& completions, Rules rules, Cost budget,
                        std::int64_t work, Watch& watch);

// Lists the cuts, and only then packs their pieces. That suits stars, whose cut-off leaves can go almost anywhere. It
// gives up at once on more than 256 vertices, and on connected groups.
Finding search_by_edge(const Request& request, const Completions& completions, Rules rules, Cost budget,
                       std::int64_t work, Watch& watch);

}  // namespace treepart
