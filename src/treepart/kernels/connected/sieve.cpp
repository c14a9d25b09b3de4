#include "connected/sieve.hpp"

#include <cmath>
#include <limits>
#include <tuple>

namespace treepart {

Sieve::Sieve(const Carving& carving, const Tally& tally, std::size_t width, Weight total)
    : kinds_(carving.kinds), tally_(tally), width_(width), total_(total), narrowest_(total) {
    for (const Kind& kind : kinds_) {
        highest_low_ = std::max(highest_low_, kind.low);
        if (kind.low > 0) narrowest_ = std::min(narrowest_, kind.high - kind.low);
        uncapped_ = uncapped_ && kind.high >= total;
    }
    tags_only_hinder_ = kinds_.size() == 1 && kinds_[0].most == Kind::any_number && highest_low_ == 0;
}

void Sieve::sift(std::vector<State>& states, const Scope& scope) {
    std::sort(states.begin(), states.end(), [](const State& a, const State& b) {
        return std::tie(a.key, a.tag, a.weight, a.cost, a.trail, a.other_trail) <
               std::tie(b.key, b.tag, b.weight, b.cost, b.trail, b.other_trail);
    });
    runs_.clear();
    std::size_t kept = 0;
    for (std::size_t next = 0; next < states.size();) {
        const Key key = states[next].key;
        const std::int32_t tag = states[next].tag;
        const auto reading = tally_.read(key);
        Room used = reading.used.plus(scope.tagged);
        if (tag >= 0) used = used.plus(tally_.room_of(tag), -1);
        const Weight cap = reading.pieces > scope.allowed ? -1 : tag < 0 ? reading.largest_left : kinds_[tag].high;
        Run run{kept, 0, std::numeric_limits<double>::infinity()};
        for (; next < states.size() && states[next].key == key && states[next].tag == tag; ++next) {
            const Weight weight = states[next].weight, finished = scope.weight - weight;
            if (weight > cap || !tally_.rest_can_hold(used, total_ - finished)) continue;
            if (tags_only_hinder_ && tag >= 0 && run.start > 0 && states[0].weight <= weight &&
                states[0].cost <= states[next].cost)
                continue;
            if (kept > run.start && states[kept - 1].weight == weight) continue;
            run.drift = std::min(run.drift, std::abs(static_cast<double>(finished) - used.aim));
            states[kept++] = states[next];
        }
        const std::span<State> found(states.data() + run.start, kept - run.start);
        run.size = found.size() < 2 ? found.size()
                   : uncapped_      ? keep_heavier_or_cheaper(found)
                                    : keep_undominated(found);
        kept = run.start + run.size;
        if (run.size > 0) runs_.push_back(run);
    }
    states.resize(kept);
    if (kept > width_) thin(states);
}

// A state is needless beside a lighter one, no dearer, that already meets every lower limit. It is also needless
// between a lighter and a heavier one, no dearer, that are so close that a window cannot hold it and miss both.
// With equal costs this leaves the ends of the intervals of Ito, Nishizeki, Schröder, Uno and Zhou.
std::size_t Sieve::keep_undominated(std::span<State> run) {
    constexpr Weight none = -1;
    next_as_cheap_.assign(run.size(), none);
    cheaper_.clear();
    for (std::size_t state = 0; highest_low_ > 0 && state < run.size(); ++state) {
        for (; !cheaper_.empty() && run[cheaper_.back()].cost >= run[state].cost; cheaper_.pop_back())
            next_as_cheap_[cheaper_.back()] = run[state].weight;
        cheaper_.push_back(state);
    }
    cheaper_.clear();  // from here on, the kept states that are cheaper than every heavier kept one
    std::size_t kept = 0;
    for (std::size_t state = 0; state < run.size(); ++state) {
        const auto dearer = std::partition_point(cheaper_.begin(), cheaper_.end(),
                                                 [&](std::size_t other) { return run[other].cost <= run[state].cost; });
        if (dearer != cheaper_.begin()) {
            const Weight lighter = run[dearer[-1]].weight, heavier = next_as_cheap_[state];
            if (lighter >= highest_low_ || (heavier != none && heavier - lighter - 1 <= narrowest_)) continue;
        }
        cheaper_.erase(dearer, cheaper_.end());
        cheaper_.push_back(kept);
        run[kept++] = run[state];
    }
    return kept;
}

// Without a cap, more weight never hurts, and beyond the lower limits it no longer helps.
std::size_t Sieve::keep_heavier_or_cheaper(std::span<State> run) const {
    std::size_t kept = 0;
    for (const State state : run) {
        if (kept > 0 && run[kept - 1].weight >= highest_low_ && run[kept - 1].cost <= state.cost) continue;
        while (kept > 0 && run[kept - 1].cost >= state.cost) --kept;
        run[kept++] = state;
    }
    return kept;
}

void Sieve::thin(std::vector<State>& states) {
    thinned_ = true;
    const std::size_t most_runs = std::max<std::size_t>(width_ / 2, 1);
    if (runs_.size() > most_runs) {
        std::stable_sort(runs_.begin(), runs_.end(), [](const Run& a, const Run& b) { return a.drift < b.drift; });
        runs_.resize(most_runs);
        std::sort(runs_.begin(), runs_.end(), [](const Run& a, const Run& b) { return a.start < b.start; });
    }
    const auto left_by = [&](std::size_t quota) {
        std::size_t left = 0;
        for (const Run& run : runs_) left += std::min(run.size, quota);
        return left;
    };
    std::size_t quota = 2;
    for (std::size_t step = std::bit_floor(width_); step > 0; step /= 2)
        if (left_by(quota + step) <= width_) quota += step;
    State* out = states.data();
    for (const Run& run : runs_) out = thin_run({states.data() + run.start, run.size}, std::min(quota, run.size), out);
    states.resize(static_cast<std::size_t>(out - states.data()));
}

// Keeps the lightest state, which is the surest to fit, and the cheapest of each of `quota` - 1 stretches.
State* Sieve::thin_run(std::span<const State> run, std::size_t quota, State* out) const {
    *out++ = run[0];
    const std::size_t others = run.size() - 1;
    for (std::size_t stretch = 0; stretch + 1 < quota; ++stretch) {
        const std::size_t first = 1 + stretch * others / (quota - 1), last = (stretch + 1) * others / (quota - 1);
        State best = run[last];
        for (std::size_t state = first; state < last; ++state)
            if (run[state].cost < best.cost) best = run[state];
        *out++ = best;
    }
    return out;
}

}  // namespace treepart
