// The cheapest way to finish one group, when each vertex pays its price to the group that takes it.
//
// A group's value is half the cost of its boundary less the prices of its vertices. The values of all groups and the
// prices of all vertices add up to the cut, whatever the prices. Letting each group choose on its own gives a bound.
#pragma once

#include "common/watch.hpp"
#include "exact/request.hpp"

namespace treepart {

using Value = std::int32_t;  // a cost in the units of the tables

// A group after some vertices have been visited.
struct Part {
    Weight room;  // how much more it may weigh
    OpenSet open;
    std::int32_t kind;
    bool started;

    auto operator<=>(const Part&) const = default;
};

struct Column {
    std::int32_t kind;
    Value boundary;
    std::vector<Vertex> vertices;
};

class Completions {
  public:
    static constexpr Value never = 1 << 29;  // this value or more: the group cannot be finished

    // The tables take at most `cells` cells, and round weights to fit. With too few cells there are no tables, and
    // every group is taken to finish for nothing. No later budget may exceed `budget`.
    Completions(const Request& request, Cost budget, std::int64_t cells);

    bool has_tables() const { return buckets_ > 0; }
    Value price_limit() const { return (1 << 28) / request_.size(); }
    // Fills the tables. No price may be further from 0 than price_limit(). False if the watch stopped it.
    bool set_prices(std::vector<Value> prices, Watch& watch);

    // No partition has a cut whose scaled() value is less.
    std::int64_t bound() const;
    std::int64_t scaled(Cost cost) const;
    // The least cut that bound() allows, or more than the budget.
    Cost least_cut() const;
    std::int64_t prices_from(Vertex v) const { return prices_left_[v]; }

    Part empty_part(std::int32_t kind) const { return {request_.kinds[kind].high, 0, kind, false}; }
    Part after(Vertex v, const Part& part, bool taken) const {
        const Step& step = request_.steps[v];
        return {part.room - (taken ? step.weight : 0), step.after(part.open, taken), part.kind, part.started || taken};
    }
    // What taking or leaving vertex v adds to the group's value.
    Value change(Vertex v, const Part& part, bool taken) const {
        const bool with_parent = part.open & request_.steps[v].parent_bit;
        return (with_parent != taken ? half_costs_[v] : 0) - (taken ? prices_[v] : 0);
    }
    // The least that the vertices from v on can add.
    Value rest(Vertex v, const Part& part) const {
        const Kind& kind = request_.kinds[part.kind];
        if (part.room - (kind.high - kind.low) > request_.steps[v].weight_left) return unreachable;
        if (v == request_.size()) return part.started || kind.may_be_empty() ? 0 : unreachable;
        if (!has_tables()) return 0;
        if (!part.started) return starts_[start_of(part.kind) + v];
        return cells_[row(table_of_[part.kind], v, part.open) + (part.room >> weight_shift_)];
    }
    // The same, given whether v is taken.
    Value rest_if(Vertex v, const Part& part, bool taken) const {
        const Step& step = request_.steps[v];
        if (!may(step, request_.kinds[part.kind].pinned, part.open, part.started, taken)) return unreachable;
        if (taken && step.weight > part.room) return unreachable;
        return change(v, part, taken) + rest(v + 1, after(v, part, taken));
    }

    // For each kind and each first vertex, the best group, by rounded weights.
    std::vector<Column> best_columns(Watch& watch) const;

  private:
    // Values drift by less than 2^29 in all, so this one stays above `never` and never overflows.
    static constexpr Value unreachable = 1 << 30;

    // Kinds share a table if they have the same pins and may leave the same room unused.
    struct Table {
        Weight spare;
        Group pinned;
    };

    bool may(const Step& step, Group pinned, OpenSet open, bool started, bool taken) const {
        if (step.pin >= 0 && (step.pin == pinned) != taken) return false;
        return !(taken && request_.connected && started && !(open & step.parent_bit));
    }
    std::size_t row(std::size_t table, Vertex v, OpenSet open) const {
        return (table * first_row_.back() + first_row_[v] + open) * buckets_;
    }
    std::size_t start_of(std::size_t kind) const { return kind * request_.steps.size(); }
    void scale_costs();
    void lay_out_tables(std::int64_t cells);
    void fill_row(std::size_t table, Vertex v, OpenSet open);
    Column trace(std::int32_t kind, Vertex first) const;

    const Request& request_;
    Cost budget_;
    int cost_shift_ = 0;  // costs are multiplied by 2 to this power, which may be negative
    int weight_shift_ = 0;
    std::size_t buckets_ = 0;
    std::vector<Value> half_costs_, prices_;
    std::vector<std::int64_t> prices_left_;
    std::vector<Table> tables_;
    std::vector<std::size_t> table_of_, first_row_;
    std::vector<Value> cells_, starts_;
};

}  // namespace treepart
