// Depth-first search for a cut in the grammar whose pieces fit the groups.
#pragma once

#include "pieces/fillings.hpp"
#include "pieces/grammar.hpp"

namespace treepart {

// Each only saves work.
struct Shortcuts {
    bool memo;       // leave a state that was met before at no greater cost
    bool counting;   // leave a state whose groups need more pieces than the budget can cut
    bool lookahead;  // leave a state with an unfinished group that no piece to come suits
};

struct Packing {
    bool finished = false;  // whether it found a cut, or showed that there is none
    bool found = false;
    std::vector<Rule> derivation;
    std::vector<Size> sizes;    // of the pieces, in the order of the derivation
    std::vector<Group> groups;  // counted through the windows; -1 for pieces of weight 1, which fit the gaps
};

// Looks for any such cut that costs at most `budget`, until the watch has counted `work`.
Packing pack(const Grammar& grammar, View<Window> windows, Prices prices, Cost budget, Shortcuts shortcuts,
             std::int64_t work, Watch& watch);

}  // namespace treepart
