// The rules of a grammar that can be reached, with what each adds to the least priced cost.
#pragma once

#include "pieces/grammar.hpp"

namespace treepart {

struct Move {
    Value excess;  // above the cheapest rule of its symbol
    Rule rule;
};

class Moves {
  public:
    Moves(const Grammar& grammar, Prices prices, Watch& watch);

    // Cheapest first. None for a piece, or for a symbol that cannot be reached.
    View<Move> of(Symbol symbol) const { return {moves_.data() + first_[symbol], moves_.data() + first_[symbol + 1]}; }
    View<Size> sizes() const { return sizes_; }  // of the pieces that can be reached, ascending
    Value least() const { return least_; }       // the least priced cost of any cut

    // However a symbol is derived, its pieces times `cheapest` come to at most its credit plus its cost.
    Value cheapest() const { return cheapest_; }
    Value credit(Symbol symbol) const { return credits_[symbol]; }

  private:
    std::vector<Move> moves_;
    std::vector<std::size_t> first_;
    std::vector<Size> sizes_;
    std::vector<Value> credits_;
    Value least_, cheapest_ = Prices::limit;
};

}  // namespace treepart
