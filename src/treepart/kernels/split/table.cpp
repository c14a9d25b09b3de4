#include "split/table.hpp"

#include <limits>

namespace treepart {
namespace {

template <class Cell>
constexpr Vertex lanes = 64 / sizeof(Cell);

// out[k] = the least of `none` and all wide[k - i] + narrow[i]. `wide` has `lanes` cells of `none` on both sides,
// and `out` has room for as many beyond its end, so that every step works on a whole vector.
template <class Cell>
inline void convolve_cells(const Cell* wide, Vertex wide_size, const Cell* narrow, Vertex narrow_size, Cell none,
                           Cell* out) {
    for (Vertex k = 0; k < wide_size + narrow_size - 1; k += lanes<Cell>) {
        Cell best[lanes<Cell>];
        for (Cell& cell : best) cell = none;
        for (Vertex i = std::max(k - wide_size + 1, 0); i < std::min(k + lanes<Cell>, narrow_size); ++i) {
            const Cell cost = narrow[i];
            if (cost >= none) continue;
            const Cell* from = wide + (k - i);
            TREEPART_KEEP_LOOP
            for (Vertex lane = 0; lane < lanes<Cell>; ++lane)
                best[lane] = std::min(best[lane], static_cast<Cell>(from[lane] + cost));
        }
        std::copy_n(best, lanes<Cell>, out + k);
    }
}

// out[j] = min(same[j], cost + other[j]), where `other` is read backwards if `step` is -1.
template <class Cell>
inline void offer_cells(const Cell* same, const Cell* other, int step, Vertex size, Cell cost, Cell* out) {
    if (step < 0)
        for (Vertex j = 0; j < size; ++j) out[j] = std::min(same[j], static_cast<Cell>(cost + other[size - 1 - j]));
    else
        for (Vertex j = 0; j < size; ++j) out[j] = std::min(same[j], static_cast<Cell>(cost + other[j]));
}

// Not every compiler can make copies of a template for several instruction sets.
#define TREEPART_TABLE_LOOPS(Cell)                                                                                     \
    TREEPART_VECTORISED void convolve(const Cell* wide, Vertex wide_size, const Cell* narrow, Vertex narrow_size,      \
                                      Cell none, Cell* out) {                                                          \
        convolve_cells(wide, wide_size, narrow, narrow_size, none, out);                                               \
    }                                                                                                                  \
    TREEPART_VECTORISED void offer(const Cell* same, const Cell* other, int step, Vertex size, Cell cost, Cell* out) { \
        offer_cells(same, other, step, size, cost, out);                                                               \
    }
TREEPART_TABLE_LOOPS(std::uint16_t)
TREEPART_TABLE_LOOPS(std::uint32_t)
TREEPART_TABLE_LOOPS(std::uint64_t)

template <class Cell>
class Tables {
  public:
    Tables(Skeleton& skeleton, Cost ceiling, Watch& watch)
        : hubs_(skeleton.hubs),
          loose_(skeleton.loose),
          none_(static_cast<Cell>(ceiling + 1)),
          watch_(watch),
          merges_(hubs_.size()) {
        for (const Hub& hub : hubs_)
            if (hub.pin != unpinned) rows_ = 2;
        state_.cells.reserve(64 * hubs_.size());
    }

    bool solve(const Choose& choose, Random& random, std::size_t most_cells) {
        std::vector<State> saved;
        for (state_.next = static_cast<Vertex>(hubs_.size()) - 1; saved.empty() || state_.next > 0;) {
            drop_finished_tables();
            saved.push_back(state_);
            if (!advance(most_cells)) return false;
        }
        const Table top = take(0);
        std::vector<Cost> cuts(top.size);
        for (Vertex j = 0; j < top.size; ++j)
            cuts[j] = at(top, 0, j) < none_ ? static_cast<Cost>(at(top, 0, j)) : unreachable;
        std::vector<Demand> demands(hubs_.size());
        demands[0].units = choose(cuts);
        if (demands[0].units < 0) return false;
        demands[0].cut = at(top, 0, demands[0].units);

        for (Vertex hub = 1; !saved.empty(); saved.pop_back()) {
            const Vertex last = saved.back().next;
            if (hub > 1) {
                state_ = std::move(saved.back());
                if (!advance(most_cells)) return false;
            }
            for (; hub <= last; ++hub) trace(hub, demands, random);
        }
        for (std::size_t hub = 0; hub < hubs_.size(); ++hub)
            hubs_[hub].parted = hubs_[hub].colour ? hubs_[hub].units - demands[hub].units : demands[hub].units;
        return true;
    }

  private:
    // The least cut of a hub and some of its subtrees, by the units of colour 1. There is a row for each colour of
    // the hub; without pins the second is the first backwards, and is not kept.
    struct Table {
        Vertex hub, size;
        std::size_t start;
    };
    struct State {
        Vertex next = 0;  // hubs are merged into their parents from the last to the first
        std::vector<Table> open;
        std::vector<Cell> cells;
    };
    struct Merge {
        Table parent, child;
    };
    struct Demand {
        Vertex units;
        Cell cut;
    };

    Cell* row(const Table& table, int colour) {
        return state_.cells.data() + table.start + static_cast<std::size_t>(colour) * table.size;
    }
    Cell at(const Table& table, int colour, Vertex j) {
        return colour < rows_ ? row(table, colour)[j] : row(table, 0)[table.size - 1 - j];
    }
    Cell clipped(Cost cost) const { return static_cast<Cell>(std::min(cost, static_cast<Cost>(none_))); }

    Table new_table(Vertex hub, Vertex size) {
        const Table table{hub, size, state_.cells.size()};
        state_.cells.resize(table.start + static_cast<std::size_t>(rows_) * size + lanes<Cell>);
        return table;
    }

    // The hub's table so far, which is no longer open afterwards.
    Table take(Vertex index) {
        if (!state_.open.empty() && state_.open.back().hub == index) {
            const Table table = state_.open.back();
            state_.open.pop_back();
            return table;
        }
        const Hub& hub = hubs_[index];
        const Table table = new_table(index, hub.units + 1);
        std::fill_n(row(table, 0), rows_ * table.size, none_);
        for (int colour = 0; colour < rows_; ++colour)
            for (Vertex parted = 0; hub.pin != 1 - colour && parted <= hub.loose_units; ++parted)
                row(table, colour)[colour ? hub.units - parted : parted] =
                    parted ? clipped(loose_[hub.loose_start + parted - 1]) : 0;
        return table;
    }

    bool advance(std::size_t most_cells) {
        const std::size_t full = state_.cells.size() + most_cells;
        for (; state_.next > 0 && state_.cells.size() < full; --state_.next) {
            const Hub& hub = hubs_[state_.next];
            const Table child = take(state_.next), parent = take(hub.parent);
            const Table merged = new_table(hub.parent, parent.size + child.size - 1);
            for (int colour = 0; colour < rows_; ++colour) merge(parent, child, clipped(hub.cost), colour, merged);
            merges_[state_.next] = {parent, child};
            state_.open.push_back(merged);
            if (watch_.stopped()) return false;
        }
        return true;
    }

    void merge(const Table& parent, const Table& child, Cell cost, int colour, const Table& merged) {
        const Vertex wide_size = std::max(parent.size, child.size), narrow_size = std::min(parent.size, child.size);
        wide_.assign(wide_size + 2 * lanes<Cell>, none_);
        narrow_.resize(narrow_size);
        Cell* const wide = wide_.data() + lanes<Cell>;
        const bool child_is_wide = child.size > parent.size;
        offer(row(child, colour), row(child, rows_ == 2 ? 1 - colour : 0), rows_ == 2 ? 1 : -1, child.size, cost,
              child_is_wide ? wide : narrow_.data());
        std::copy_n(row(parent, colour), parent.size, child_is_wide ? narrow_.data() : wide);
        convolve(wide, wide_size, narrow_.data(), narrow_size, none_, row(merged, colour));
        watch_.spend(120 + (wide_size / lanes<Cell> + 1) * (narrow_size + std::int64_t{10}));
    }

    void drop_finished_tables() {
        std::vector<Cell> kept;
        for (Table& table : state_.open) {
            const Cell* cells = row(table, 0);
            table.start = kept.size();
            kept.insert(kept.end(), cells, cells + rows_ * table.size);
        }
        state_.cells.assign(kept.begin(), kept.end());
    }

    // Divides what is asked of the hub's parent between the hub and the rest of that parent's table.
    void trace(Vertex index, std::vector<Demand>& demands, Random& random) {
        Hub& hub = hubs_[index];
        const auto [parent, child] = merges_[index];
        Demand& demand = demands[hub.parent];
        const int above = hubs_[hub.parent].colour;
        const Vertex least = std::max(demand.units - parent.size + 1, 0), most = std::min(demand.units, child.size - 1);
        const int first_colour = random.below(2);
        for (Vertex units = least + random.below(most - least + 1);; units = units == most ? least : units + 1) {
            const Cell rest = at(parent, above, demand.units - units);
            for (int colour : {first_colour, 1 - first_colour}) {
                const Cell own = at(child, colour, units);
                if (rest > demand.cut ||
                    static_cast<Cell>(own + (colour == above ? 0 : clipped(hub.cost))) != demand.cut - rest)
                    continue;
                hub.colour = static_cast<Colour>(colour);
                demands[index] = {units, own};
                demand = {demand.units - units, rest};
                return;
            }
        }
    }

    std::vector<Hub>& hubs_;
    const std::vector<Cost>& loose_;
    const Cell none_;
    Watch& watch_;
    int rows_ = 1;
    State state_;
    std::vector<Merge> merges_;
    std::vector<Cell> wide_, narrow_;
};

// Two cells must add up without overflow.
template <class Cell>
bool holds(Cost ceiling) {
    return static_cast<std::uint64_t>(ceiling) < std::numeric_limits<Cell>::max() / 2;
}

}  // namespace

bool colour_by_table(Skeleton& skeleton, Cost ceiling, const Choose& choose, Random& random, Watch& watch,
                     std::size_t most_cells) {
    if (holds<std::uint16_t>(ceiling))
        return Tables<std::uint16_t>(skeleton, ceiling, watch).solve(choose, random, most_cells);
    if (holds<std::uint32_t>(ceiling))
        return Tables<std::uint32_t>(skeleton, ceiling, watch).solve(choose, random, most_cells);
    return Tables<std::uint64_t>(skeleton, ceiling, watch).solve(choose, random, most_cells);
}

}  // namespace treepart
