#include "connected/carve.hpp"

#include <numeric>

#include "connected/sieve.hpp"

namespace treepart {
namespace {

constexpr std::size_t most_unsifted = 1 << 14;
constexpr std::size_t most_states = 1 << 23;  // these two, and a little for each vertex, keep memory under 1 GB
constexpr std::size_t most_trails = 1 << 25;

// Walks the preorder backwards with a stack of lists, each for some children of one vertex.
class Carver {
  public:
    Carver(const Carving& carving, const Reach& reach, Watch& watch)
        : carving_(carving),
          forest_(carving.forest),
          reach_(reach),
          watch_(watch),
          total_(std::accumulate(forest_.weights.begin(), forest_.weights.end(), Weight{0})),
          tally_(carving, total_),
          sieve_(carving, tally_, reach.width, total_) {
        for (const Kind& kind : carving.kinds) cap_ = std::max(cap_, kind.high);
    }

    Carved run() {
        if (!tally_.fits_in_a_key()) return {};
        for (Vertex v = forest_.size(); v-- > 0 && going();) {
            finish(v);
            // Merging lists of like rank, as in a binary counter, keeps the loss from thinning small on a wide star.
            while (going() && lists_.size() > 1 && lists_.end()[-2].parent == forest_.parents[v] &&
                   lists_.end()[-2].rank == lists_.back().rank)
                merge();
        }
        while (going() && lists_.size() > 1) merge();
        Carved carved;
        carved.thinned = sieve_.thinned();
        carved.finished = !gave_up_;
        if (going()) pick_best(carved);
        return carved;
    }

  private:
    struct List {
        std::size_t start;  // in `states_`
        Vertex parent;
        int rank;
        Scope scope;
    };

    bool going() const { return !gave_up_ && !dead_end_; }

    // Adds `v` to the open pieces of its children, and offers both to keep and to cut the edge above it.
    void finish(Vertex v) {
        while (going() && lists_.size() > 1 && lists_.end()[-2].parent == v) merge();
        if (!going()) return;
        if (lists_.empty() || lists_.back().parent != v) {
            lists_.push_back({states_.size(), v, 0, {}});
            states_.push_back({0, -1, 0, 0, 0, 0});
        }
        List& list = lists_.back();
        const std::int32_t tag = carving_.tags[v];
        list.parent = forest_.parents[v];
        list.rank = 0;
        list.scope.weight += forest_.weights[v];
        list.scope.allowed = carving_.allowed[v];
        if (tag >= 0) list.scope.tagged = list.scope.tagged.plus(tally_.room_of(tag));
        for (std::size_t index = list.start; index < states_.size(); ++index) {
            State state = states_[index];
            if (tag >= 0 && state.tag >= 0) continue;
            state.tag = std::max(state.tag, tag);
            state.weight += forest_.weights[v];
            fresh_.push_back(state);
        }
        const std::size_t open = fresh_.size();
        for (std::size_t start = 0, end = 0; start < open; start = end) {
            while (end < open && fresh_[end].key == fresh_[start].key && fresh_[end].tag == fresh_[start].tag) ++end;
            if (fresh_[start].tag >= 0)
                close_cheapest(v, start, end, fresh_[start].tag, 0);
            else
                for (const auto kind : tally_.untagged_kinds()) close_cheapest(v, start, end, kind, tally_.step(kind));
        }
        if (list.parent < 0) fresh_.erase(fresh_.begin(), fresh_.begin() + static_cast<std::ptrdiff_t>(open));
        store();
    }

    // Makes the cheapest open piece of `fresh_[start .. end)` that suits `kind` a finished one.
    void close_cheapest(Vertex v, std::size_t start, std::size_t end, std::int32_t kind, Key step) {
        const Key key = fresh_[start].key + step;
        if (!tally_.within_counts(key)) return;
        const Kind& limits = carving_.kinds[kind];
        const State* best = nullptr;
        for (const State& state : std::span(fresh_).subspan(start, end - start))
            if (limits.low <= state.weight && state.weight <= limits.high && (!best || state.cost < best->cost))
                best = &state;
        if (best && best->cost + forest_.costs[v] <= carving_.ceiling)
            fresh_.push_back({key, -1, best->trail, 0, best->cost + forest_.costs[v], trails_.piece(v, kind)});
    }

    void merge() {
        const List second = lists_.back();
        lists_.pop_back();
        List& list = lists_.back();
        ++list.rank;
        list.scope.weight += second.scope.weight;
        list.scope.tagged = list.scope.tagged.plus(second.scope.tagged);
        list.scope.allowed = list.parent < 0 ? forest_.size() : carving_.allowed[list.parent];
        const Weight room = cap_ - (list.parent < 0 ? 0 : forest_.weights[list.parent]);
        const auto others = std::span(states_).subspan(second.start);
        std::size_t sift_above = most_unsifted;
        for (std::size_t index = list.start; index < second.start && !gave_up_; ++index) {
            const State& a = states_[index];
            for (const State& b : others) {
                const Key key = a.key + b.key;
                if (a.weight + b.weight > room || a.cost + b.cost > carving_.ceiling) continue;
                if ((a.tag >= 0 && b.tag >= 0) || !tally_.within_counts(key)) continue;
                fresh_.push_back({key, std::max(a.tag, b.tag), a.trail, a.weight + b.weight, a.cost + b.cost, b.trail});
            }
            spend(2 * others.size());
            if (fresh_.size() > sift_above) {
                sift();
                sift_above = std::max(sift_above, 3 * fresh_.size());
            }
        }
        store();
    }

    void sift() {
        spend(40 + fresh_.size() * (8 + 6 * static_cast<std::size_t>(std::bit_width(fresh_.size()))));
        sieve_.sift(fresh_, lists_.back().scope);
    }

    // Makes `fresh_` the top list.
    void store() {
        sift();
        dead_end_ = fresh_.empty();
        states_.resize(lists_.back().start);
        for (State state : fresh_) {
            state.trail = trails_.join(state.trail, state.other_trail);
            state.other_trail = 0;
            states_.push_back(state);
        }
        fresh_.clear();
        if (!trails_.crowded()) return;
        trails_.collect(states_);
        const std::size_t for_vertices = 3 * forest_.parents.size();
        gave_up_ =
            gave_up_ || trails_.size() > most_trails + for_vertices || states_.size() > most_states + for_vertices;
    }

    void spend(std::size_t work) {
        gave_up_ = watch_.spend(static_cast<std::int64_t>(work)) || watch_.work() > reach_.work || gave_up_;
    }

    void pick_best(Carved& carved) const {
        const State* best = nullptr;
        for (const State& state : states_)
            if (tally_.read(state.key).complete && (!best || state.cost < best->cost)) best = &state;
        if (!best) return;
        carved.found = true;
        carved.cost = best->cost;
        carved.kinds.assign(forest_.parents.size(), -1);
        trails_.mark(best->trail, carved.kinds);
    }

    const Carving& carving_;
    const Forest& forest_;
    Reach reach_;
    Watch& watch_;
    Weight total_;
    Weight cap_ = 0;
    Tally tally_;
    Sieve sieve_;
    Trails trails_;
    std::vector<List> lists_;
    std::vector<State> states_;
    std::vector<State> fresh_;
    bool gave_up_ = false;
    bool dead_end_ = false;
};

}  // namespace

Carved carve(const Carving& carving, const Reach& reach, Watch& watch) { return Carver(carving, reach, watch).run(); }

}  // namespace treepart
