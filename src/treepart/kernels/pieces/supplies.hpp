// Which pieces would suit an unfinished group, and how cheaply each symbol can supply them.
#pragma once

#include "pieces/fillings.hpp"
#include "pieces/moves.hpp"

namespace treepart {

class Supplies {
  public:
    struct Suitor {
        Value excess;  // what the group loses against its dearest filling if it takes this piece
        Size size;
    };

    // Nothing with more excess than `gap` is of interest.
    Supplies(const Grammar& grammar, const Moves& moves, const Fillings& fillings, Prices prices, Value gap,
             Watch& watch);

    // Least excess first. The list lasts until the next call.
    View<Suitor> suitors(std::int32_t window, Size room, Watch& watch);
    // A lower bound on the excess of deriving a piece of this size from the symbol.
    Value excess(Symbol symbol, Size size) const {
        if (grammar_.is_piece(symbol)) return symbol == size ? 0 : gap_ + 1;
        return Value{cells_[row_of_[symbol] * columns_ + column_of_[size]]} << coarseness_;
    }

  private:
    void supply(Symbol symbol, Symbol part, Value excess);

    const Grammar& grammar_;
    const Moves& moves_;
    const Fillings& fillings_;
    Prices prices_;
    Value gap_;
    int coarseness_ = 0;       // a cell counts in units of 2 to this power
    std::size_t columns_ = 1;  // sizes share columns if memory is short
    std::vector<std::uint32_t> row_of_, column_of_;
    std::vector<std::uint8_t> cells_;
    std::unordered_map<std::int64_t, std::vector<Suitor>> suitors_;
    std::size_t listed_ = 0;
};

}  // namespace treepart
