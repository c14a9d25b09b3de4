// Splits delimited text into rows of cells.
#pragma once

#include "text/texts.hpp"

namespace treepart {

struct Cells {
    Texts texts;                          // text 0 is empty, and stands for every cell that a row lacks
    std::vector<std::int32_t> starts{1};  // row r holds the texts from starts[r] up to starts[r + 1]
    std::vector<std::int32_t> lines;      // on which each row begins, from 1
    std::int32_t unclosed_line = 0;       // where a quote opens that never closes; the split stops there
};

// Lines end in '\n'. The delimiter ' ' stands for any run of spaces and tabs. Cells are trimmed, empty cells at the
// end of a row are dropped, and so are rows without cells. Double quotes work as in CSV; a quoted word that more
// text follows in its cell is taken as it stands.
Cells split_cells(std::string_view text, char delimiter, Watch& watch);

}  // namespace treepart
