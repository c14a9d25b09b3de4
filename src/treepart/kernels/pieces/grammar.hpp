// Every way to cut the forest whose priced cost is within a ceiling, as a grammar over the weights of the pieces.
//
// Whether pieces fit the groups depends on their weights alone, so parts of the forest that offer the same weights
// share a symbol. The grammar may also hold cuts above the ceiling, but every cut that it holds is a real one.
#pragma once

#include <unordered_map>

#include "pieces/tables.hpp"

namespace treepart {

// 0 stands for no pieces, 1 .. cap for one piece of that weight, and the others for a choice of rules.
using Symbol = std::int32_t;

struct Rule {
    Symbol left, right;  // `left` has the lighter pieces, or is the piece that a cut ends; it is 0 if `right` is all
    Cost cost;

    auto operator<=>(const Rule&) const = default;
};

class Grammar {
  public:
    // It is left unfinished if it grows too large, or the watch stops or has counted `work`.
    Grammar(const Layout& layout, const Tables& tables, Prices prices, Value ceiling, std::int64_t work, Watch& watch);

    static constexpr Symbol none = -1;

    bool finished() const { return finished_; }
    Symbol start() const { return symbol_of(layout_.places[layout_.whole].shape, 0); }  // none if there is no cut
    Size cap() const { return prices_.cap(); }
    bool is_piece(Symbol symbol) const { return symbol <= cap(); }
    // The rules of a symbol name lower symbols only.
    Symbol symbols() const { return static_cast<Symbol>(first_rule_.size()) - 1; }
    View<Rule> rules(Symbol symbol) const {
        return View<Rule>(rules_).subspan(first_rule_[symbol], first_rule_[symbol + 1] - first_rule_[symbol]);
    }

    // The top vertex of each piece of positive weight, in the order in which a leftmost derivation gives them.
    std::vector<Vertex> tops(View<Rule> derivation) const;

  private:
    // One weight of the open piece of a shape.
    struct State {
        Size size;
        Symbol symbol;
        Value outside;  // the least that the rest of the forest adds
    };
    // One way to reach a state from those of the shape's inputs.
    struct Way {
        Size first, second;
        Size piece;  // the weight of the piece that ends here, or 0
    };

    template <class Visit>
    void for_each_way(const Shape& shape, Size size, Visit&& visit) const;
    template <class Visit>
    void for_each_cheap_way(const Shape& shape, const State& state, Watch& watch, Visit&& visit) const;
    bool mark_states(std::int64_t work, Watch& watch);
    bool name_states(std::int64_t work, Watch& watch);
    Symbol symbol_of(std::int32_t shape, Size size) const;
    Rule rule_of(const Shape& shape, Way way) const;
    Symbol symbol_with(std::vector<Rule>& choices);

    const Layout& layout_;
    const Tables& tables_;
    Prices prices_;
    Value ceiling_;
    bool finished_;
    std::size_t states_ = 0;
    std::vector<std::vector<State>> live_;  // for each shape, by size
    std::vector<Rule> rules_;
    std::vector<std::size_t> first_rule_;
    std::unordered_multimap<std::uint64_t, Symbol> by_hash_;
};

}  // namespace treepart
