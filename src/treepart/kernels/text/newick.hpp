// Scans one Newick tree.
#pragma once

#include "text/texts.hpp"

namespace treepart {

struct Newick {
    std::vector<Vertex> parents;    // in preorder; empty if only blanks and comments were left
    Texts texts;                    // the label and then the branch length of each vertex, in postorder
    std::vector<std::int32_t> own;  // the text that is each vertex's label
    std::size_t end = 0;            // just after the tree, or where the fault is
    const char* fault = "";         // a key that the Python side words
};

// The tree that begins at `start` ends at a semicolon, at the end of the text, or where a new line opens another.
Newick scan_newick(std::string_view text, std::size_t start, std::int32_t max_depth, Vertex max_vertices, Watch& watch);

}  // namespace treepart
