#include "split/bisector.hpp"

#include <cmath>
#include <limits>

namespace treepart {
namespace {

constexpr std::size_t most_switches = 8;
constexpr int most_flips = 5;
constexpr int trusted_flips = 4;    // a lookup that needs no more is seldom beaten by the table
constexpr double tolerance = 0.05;  // in usual costs; a smaller gain is not worth a search
constexpr double no_score = std::numeric_limits<double>::infinity();

}  // namespace

const Window* Bisector::bisect(const Goal& goal, Cost ceiling) {
    goal_ = &goal;
    window_ = nullptr;
    lookup_.index();
    const bool done = part_.pins.empty() && (part_.roots.size() <= most_switches ? look_up(ceiling) : deal_trees());
    if (!done) use_table(ceiling);
    return window_ && colouring.cut <= ceiling ? window_ : nullptr;
}

// Says whether the table is unlikely to do better.
bool Bisector::look_up(Cost ceiling) {
    colouring.clear(part_);
    const auto least_cost = static_cast<double>(rules_.least_cost);
    const Lookup::Query query{
        colouring, *goal_, goal_->windows, part_.roots, {}, least_cost, tolerance * rules_.usual_cost, false};
    const auto work = 6000 + 16 * std::int64_t{part_.size()};

    find_.score = static_cast<double>(ceiling) + std::max(0.99 * least_cost, 0.5);
    find_.window = nullptr;
    bool complete = true;
    int flips = 0;
    for (; flips <= most_flips && flips * least_cost < find_.score; ++flips) {
        const bool searched_all = lookup_.search(query, flips, work, find_);
        if (!find_.window) complete &= searched_all;
        if (find_.window && flips >= 3 && !rules_.equal_costs) break;
    }
    window_ = find_.window;
    if (window_) lookup_.apply(find_, colouring);
    if (flips * least_cost < find_.score) return false;
    return complete || find_.score < trusted_flips * least_cost + 0.5;
}

// Shares out the trees of a forest so that each colour gets a like mix of weights. Says whether that cut nothing.
bool Bisector::deal_trees() {
    const Window& window = goal_->windows[0];
    const double share = static_cast<double>(window.ideal) / static_cast<double>(std::max(part_.total(), Weight{1}));
    draft_.clear(part_);
    constexpr int batch = 128;
    Weight dealt = 0;
    int turns_left = 0;
    bool ones_turn = false;
    const View<Vertex> sorted = lookup_.lightest_first();
    for (auto next = sorted.rbegin(); next != sorted.rend(); ++next) {
        if (part_.parent(*next) >= 0) continue;
        const Weight weight = part_.below(*next);
        dealt += weight;
        const Weight over_one = draft_.weight + weight - window.ideal;
        const Weight over_zero = dealt - draft_.weight - (part_.total() - window.ideal);
        if (turns_left-- == 0) {
            const double owed = share * static_cast<double>(dealt) - static_cast<double>(draft_.weight);
            ones_turn = owed > random_.fraction() * static_cast<double>(weight);
            // While many more of this weight are to come, as in a star, it is quicker to deal them in batches.
            turns_left = sorted.rend() - next > 4 * batch && part_.below(next[4 * batch]) == weight ? batch : 0;
        }
        const bool one = over_one > 0 || over_zero > 0 ? over_one < over_zero : ones_turn;
        if (one) draft_.flip(part_, *next);
    }
    watch_.spend(2 * std::ssize(sorted) + 20 * std::ssize(part_.roots));
    if (window.miss(draft_.weight) > 0) adjust(window);
    if (window.miss(draft_.weight) > 0) return false;
    std::swap(colouring, draft_);
    window_ = &window;
    return colouring.cut == 0 && goal_->penalty(window, colouring.weight) <= rules_.usual_cost;
}

void Bisector::use_table(Cost ceiling) {
    const Weight most_units = std::clamp<Weight>(part_.size() / 16, 256, 2048);
    const Weight unit = part_.total() / most_units + 1;
    outline_.draw(unit);
    const Window* window = nullptr;
    const auto choose = [&](View<Cost> cuts) { return choose_units(cuts, unit, window); };
    // An outline may overrate a cut, so the ceiling is not held against it strictly.
    const Cost most = std::min(outline_.all_costs, unit == 1 ? ceiling : capped_sum(ceiling, ceiling / 4 + 1));
    if (!colour_by_table(outline_.skeleton, most, choose, random_, watch_)) return;
    outline_.read(draft_);
    if (unit > 1) {
        outline_.nudge(draft_, *window, false);
        if (window->miss(draft_.weight) == 0) outline_.rejoin(draft_, *goal_, *window);
        adjust(*window);
        if (window->miss(draft_.weight) > 0) {
            outline_.nudge(draft_, *window, true);
            adjust(*window);
        }
    }
    if (window->miss(draft_.weight) > 0) {
        if (window_) return;
        sweep(*window);
        if (window->miss(draft_.weight) > 0) adjust(*window);
    }
    if (window_ && score(colouring, *window_) <= score(draft_, *window)) return;
    std::swap(colouring, draft_);
    window_ = window;
}

Vertex Bisector::choose_units(View<Cost> cuts, Weight unit, const Window*& chosen) {
    const auto last = static_cast<Vertex>(cuts.size()) - 1;
    std::pair<Weight, double> best{most_total + 1, no_score};
    Vertex best_units = -1;
    const auto consider = [&](const Window& window, Vertex units) {
        if (cuts[units] == unreachable) return;
        const Weight weight = std::min(units * unit, part_.total());
        const Weight miss = std::max(window.miss(weight) - unit / 2, Weight{0});
        // Near an end of the window, the true weight may well need one more cut to get inside.
        const bool risky = unit > 1 && (weight - unit < window.low || weight + unit > window.high);
        const double noise = random_.fraction() * 0.01;
        const double score = static_cast<double>(cuts[units]) + ((risky ? 0.6 : 0) + noise) * rules_.usual_cost +
                             goal_->penalty(window, std::clamp(weight, window.low, window.high));
        if (std::pair(miss, score) < best) best = {miss, score}, best_units = units, chosen = &window;
    };
    for (const Window& window : goal_->windows) {
        const auto first = static_cast<Vertex>(window.low / unit), end = static_cast<Vertex>(window.high / unit) + 1;
        for (Vertex units = first; units <= std::min(end, last); ++units) consider(window, units);
    }
    for (Vertex units = 0; best.first > 0 && units <= last; ++units) consider(goal_->windows[0], units);
    return best_units;
}

// Improves the draft, or brings it into the window, by flipping a few subtrees that have one colour.
void Bisector::adjust(const Window& window) {
    frozen_.assign(part_.size(), 0);
    double least_change = static_cast<double>(part_.roots.size() > 1 ? 0 : rules_.least_cost);
    for (Vertex v = part_.size(); v-- > 0;) {
        frozen_[v] |= part_.pin(v) != unpinned;
        if (part_.parent(v) < 0) continue;
        const bool cut = draft_.is_cut(part_, v);
        if (cut && !frozen_[v]) least_change = std::min(least_change, -static_cast<double>(part_.cost(v)));
        frozen_[part_.parent(v)] |= frozen_[v] | cut;
    }
    watch_.spend(4 * std::int64_t{part_.size()});
    const Lookup::Query query{draft_, *goal_, {&window, 1}, {}, frozen_, least_change, tolerance * rules_.usual_cost,
                              false};
    find_.score = window.miss(draft_.weight) == 0 ? score(draft_, window) : no_score;
    find_.window = nullptr;
    for (int flips = 1; flips <= 3 || (flips <= most_flips && find_.score == no_score); ++flips)
        lookup_.search(query, flips, 10000 + std::int64_t{part_.size()} * (find_.score == no_score ? 16 : 4), find_);
    if (find_.window) lookup_.apply(find_, draft_);
}

// The last resort: flips single vertices. It always reaches a window that is as wide as the heaviest of them.
void Bisector::sweep(const Window& window) {
    for (Vertex v = part_.size(); v-- > 0 && window.miss(draft_.weight) > 0;) {
        const bool rising = draft_.weight < window.low;
        if (draft_.colours[v] == rising || part_.pin(v) != unpinned || part_.weight(v) == 0) continue;
        const Weight after = draft_.weight + (rising ? part_.weight(v) : -part_.weight(v));
        if (rising ? after > window.high : after < window.low) continue;
        draft_.colours[v] = rising;
        draft_.weight = after;
    }
    draft_.recount(part_);
    watch_.spend(8 * std::int64_t{part_.size()});
}

double Bisector::score(const Colouring& candidate, const Window& window) const {
    return static_cast<double>(candidate.cut) + goal_->penalty(window, candidate.weight);
}

}  // namespace treepart
