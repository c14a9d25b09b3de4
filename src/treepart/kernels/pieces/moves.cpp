#include "pieces/moves.hpp"

#include <algorithm>
#include <limits>

namespace treepart {

Moves::Moves(const Grammar& grammar, Prices prices, Watch& watch)
    : first_(grammar.symbols() + 1), credits_(grammar.symbols()) {
    std::vector<bool> reached(grammar.symbols());
    reached[grammar.start()] = true;
    for (Symbol symbol = grammar.symbols(); symbol-- > 0;)
        for (const Rule& rule : reached[symbol] ? grammar.rules(symbol) : View<Rule>()) {
            reached[rule.left] = reached[rule.right] = true;
            if (prices.of_cost(rule.cost) > 0) cheapest_ = std::min(cheapest_, prices.of_cost(rule.cost));
        }

    std::vector<Value> inside(grammar.symbols());
    for (Symbol symbol = 1; symbol < grammar.symbols(); ++symbol) {
        if (reached[symbol] && grammar.is_piece(symbol)) {
            sizes_.push_back(symbol);
            inside[symbol] = prices.of_size[symbol];
            credits_[symbol] = cheapest_;
        } else if (reached[symbol]) {
            credits_[symbol] = std::numeric_limits<Value>::min();
            for (const Rule& rule : grammar.rules(symbol)) {
                const Value cost = prices.of_cost(rule.cost);
                moves_.push_back({cost + inside[rule.left] + inside[rule.right], rule});
                credits_[symbol] = std::max(credits_[symbol], credits_[rule.left] + credits_[rule.right] - cost);
            }
            const std::span<Move> own = std::span(moves_).subspan(first_[symbol]);
            std::ranges::stable_sort(own, {}, &Move::excess);
            inside[symbol] = own[0].excess;
            for (Move& move : own) move.excess -= inside[symbol];
            watch.spend(80 * static_cast<std::int64_t>(own.size()));
        }
        first_[symbol + 1] = moves_.size();
    }
    least_ = inside[grammar.start()];
}

}  // namespace treepart
