#include "pieces/grammar.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <utility>

namespace treepart {
namespace {

constexpr Value unmarked = std::numeric_limits<Value>::max();
constexpr std::size_t most_states = 8'000'000, most_rules = 3'000'000;
constexpr std::size_t most_copied_rules = 64;  // a longer choice is named, not copied, by the choices that include it

}  // namespace

Grammar::Grammar(const Layout& layout, const Tables& tables, Prices prices, Value ceiling, std::int64_t work,
                 Watch& watch)
    : layout_(layout),
      tables_(tables),
      prices_(prices),
      ceiling_(ceiling),
      live_(layout.shapes.size()),
      first_rule_(prices.cap() + 2) {
    finished_ = mark_states(work, watch) && name_states(work, watch);
    by_hash_ = {};
}

template <class Visit>
void Grammar::for_each_way(const Shape& shape, Size size, Visit&& visit) const {
    const Size first = layout_.shapes[shape.first].length, second = layout_.shapes[shape.second].length;
    const auto own = static_cast<Size>(shape.own);
    if (shape.kind == Shape::Kind::join) {
        for (Size part = std::max(size - second + 1, 0); part <= size && part < first; ++part)
            visit(Way{part, size - part, 0});
        return;
    }
    if (size >= own) visit(Way{size - own, 0, 0});
    if (size == 0)  // a piece without weight is never worth a cut
        for (Size below = own == 0; below < first && below + own <= cap(); ++below) visit(Way{below, 0, below + own});
}

// Visits the ways that some cut within the ceiling takes, with the least priced cost of such a cut.
template <class Visit>
void Grammar::for_each_cheap_way(const Shape& shape, const State& state, Watch& watch, Visit&& visit) const {
    const Tables::Table first = tables_.of(shape.first), second = tables_.of(shape.second);
    std::int64_t work = 20;
    for_each_way(shape, state.size, [&](Way way) {
        Value value = state.outside + first[way.first] + second[way.second];
        if (way.piece > 0) value += prices_.of_cost(shape.cost) + prices_.of_size[way.piece];
        if (value <= ceiling_) visit(way, value), work += 20;
        work += 2;
    });
    watch.spend(work);
}

bool Grammar::mark_states(std::int64_t work, Watch& watch) {
    // Each shape gathers outside values for its two inputs here, and then merges them into the inputs' states.
    std::vector<Value> outsides[2] = {std::vector<Value>(cap() + 1, unmarked), std::vector<Value>(cap() + 1, unmarked)};
    std::vector<Size> touched[2];
    const auto mark = [&](int side, Size size, Value outside) {
        if (outsides[side][size] == unmarked) touched[side].push_back(size);
        outsides[side][size] = std::min(outsides[side][size], outside);
    };
    const auto hand_over = [&](int side, std::vector<State>& states) {
        states_ -= states.size();
        for (const State& state : states) mark(side, state.size, state.outside);
        std::sort(touched[side].begin(), touched[side].end());
        states.resize(touched[side].size());
        for (std::size_t index = 0; index < states.size(); ++index) {
            const Size size = touched[side][index];
            states[index] = {size, none, std::exchange(outsides[side][size], unmarked)};
        }
        touched[side].clear();
        states_ += states.size();
        watch.spend(20 + 30 * std::ssize(states));
    };
    live_[layout_.places[layout_.whole].shape].push_back({0, none, 0});
    for (auto index = layout_.shapes.size(); index-- > 1;) {
        const Shape& shape = layout_.shapes[index];
        const Tables::Table first = tables_.of(shape.first), second = tables_.of(shape.second);
        for (const State& state : live_[index]) {
            if (shape.total == state.size) continue;  // nothing is cut
            for_each_cheap_way(shape, state, watch, [&](Way way, Value value) {
                mark(0, way.first, value - first[way.first]);
                mark(1, way.second, value - second[way.second]);
            });
            if (watch.stopped() || watch.work() >= work) return false;
        }
        hand_over(0, live_[shape.first]);
        hand_over(1, live_[shape.second]);
        if (states_ > most_states) return false;
    }
    return true;
}

Symbol Grammar::symbol_of(std::int32_t shape, Size size) const {
    if (layout_.shapes[shape].total == size) return 0;
    const std::vector<State>& states = live_[shape];
    const auto state = std::ranges::lower_bound(states, size, {}, &State::size);
    return state != states.end() && state->size == size ? state->symbol : none;
}

Rule Grammar::rule_of(const Shape& shape, Way way) const {
    const Symbol first = symbol_of(shape.first, way.first), second = symbol_of(shape.second, way.second);
    if (first == none || second == none) return {none, none, 0};
    if (way.piece > 0) return {way.piece, first, shape.cost};
    if (first == 0 || second == 0) return {0, first + second, 0};
    const bool in_order = std::pair(layout_.shapes[shape.first].total - way.first, first) <=
                          std::pair(layout_.shapes[shape.second].total - way.second, second);
    return in_order ? Rule{first, second, 0} : Rule{second, first, 0};
}

bool Grammar::name_states(std::int64_t work, Watch& watch) {
    std::vector<Rule> choices;
    for (std::size_t index = 1; index < layout_.shapes.size(); ++index)
        for (State& state : live_[index]) {
            const Shape& shape = layout_.shapes[index];
            if (shape.total == state.size) continue;
            choices.clear();
            for_each_cheap_way(shape, state, watch, [&](Way way, Value) {
                if (const Rule rule = rule_of(shape, way); rule.left != none) choices.push_back(rule);
            });
            state.symbol = symbol_with(choices);
            if (watch.spend(100 + 80 * std::ssize(choices)) || watch.work() >= work || rules_.size() > most_rules)
                return false;
        }
    return true;
}

Symbol Grammar::symbol_with(std::vector<Rule>& choices) {
    if (choices.empty()) return none;
    if (choices.size() == 1 && choices[0].left == 0) return choices[0].right;
    for (std::size_t index = choices.size(); index-- > 0;) {
        if (choices[index].left != 0) continue;
        const View<Rule> included = rules(choices[index].right);
        if (included.size() > most_copied_rules) continue;
        choices[index] = included[0];
        choices.insert(choices.end(), included.begin() + 1, included.end());
    }
    std::sort(choices.begin(), choices.end());
    const auto same_pieces = [](const Rule& a, const Rule& b) { return a.left == b.left && a.right == b.right; };
    choices.erase(std::unique(choices.begin(), choices.end(), same_pieces), choices.end());

    std::uint64_t hash = 0;
    for (const Rule& rule : choices)
        for (const Cost word : {Cost{rule.left} << 32 | rule.right, rule.cost})
            hash = (hash ^ static_cast<std::uint64_t>(word)) * 0x9e3779b97f4a7c15, hash ^= hash >> 32;
    for (auto [entry, end] = by_hash_.equal_range(hash); entry != end; ++entry)
        if (std::ranges::equal(rules(entry->second), choices)) return entry->second;
    by_hash_.emplace(hash, symbols());
    rules_.insert(rules_.end(), choices.begin(), choices.end());
    first_rule_.push_back(rules_.size());
    return symbols() - 1;
}

std::vector<Vertex> Grammar::tops(View<Rule> derivation) const {
    struct Task {
        std::int32_t place;
        Size size;
    };
    std::vector<Vertex> tops;
    std::vector<Task> tasks{{layout_.whole, 0}};
    for (std::size_t next = 0; !tasks.empty();) {
        const Task task = tasks.back();
        tasks.pop_back();
        const Place& place = layout_.places[task.place];
        const Shape& shape = layout_.shapes[place.shape];
        if (shape.total == task.size) continue;
        // Follow a way that has the next rule, or failing that one that leads on to a symbol that has it.
        const Rule wanted = derivation[next];
        Way best{};
        int merit = 0;
        for_each_way(shape, task.size, [&](Way way) {
            const Rule rule = rule_of(shape, way);
            const int own =
                rule == wanted ? 2 : rule.left == 0 && std::ranges::binary_search(rules(rule.right), wanted);
            if (own > merit) best = way, merit = own;
        });
        if (merit == 0) throw std::logic_error("a derivation does not fit its grammar");
        next += merit == 2;
        if (best.piece > 0) tops.push_back(place.vertex);
        Task sooner{place.first, best.first}, later{place.second, best.second};
        if (best.piece == 0 && symbol_of(shape.first, best.first) != wanted.left) std::swap(sooner, later);
        tasks.push_back(later);
        tasks.push_back(sooner);
    }
    return tops;
}

}  // namespace treepart
