#include "exact/completions.hpp"

#include <bit>
#include <map>

namespace treepart {
namespace {

constexpr int cost_bits = 21;  // all scaled costs together stay below 2 to this power

TREEPART_VECTORISED void relax(Value* into, const Value* from, Value added, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) into[i] = std::min(into[i], from[i] + added);
}

}  // namespace

Completions::Completions(const Request& request, Cost budget, std::int64_t cells)
    : request_(request), budget_(budget), prices_(request.size()), prices_left_(request.size() + 1) {
    scale_costs();
    lay_out_tables(cells);
}

void Completions::scale_costs() {
    // An edge that costs more than the budget is as good as uncuttable, and must not take all the precision.
    Cost total = 0;
    for (const Step& step : request_.steps) total += std::min(step.cost, budget_ + 1);
    budget_ = std::min(budget_, total);
    cost_shift_ = cost_bits - static_cast<int>(std::bit_width(static_cast<std::uint64_t>(total)));
    for (const Step& step : request_.steps)
        half_costs_.push_back(static_cast<Value>(scaled(std::min(step.cost, budget_ + 1)) / 2));
}

std::int64_t Completions::scaled(Cost cost) const {
    cost = std::min(cost, budget_ + 1);
    return cost_shift_ >= 0 ? cost << cost_shift_ : cost >> -cost_shift_;
}

Cost Completions::least_cut() const {
    const std::int64_t least = std::max<std::int64_t>(bound(), 0);
    if (least > scaled(budget_)) return budget_ + 1;
    return cost_shift_ >= 0 ? (least + (Cost{1} << cost_shift_) - 1) >> cost_shift_ : least << -cost_shift_;
}

void Completions::lay_out_tables(std::int64_t cells) {
    Weight highest = 0;
    for (const Kind& kind : request_.kinds) highest = std::max(highest, kind.high);
    std::map<std::pair<Weight, Group>, std::size_t> known;
    for (const Kind& kind : request_.kinds) {
        const Weight spare = kind.low == 0 ? highest : kind.high - kind.low;
        const auto [entry, fresh] = known.try_emplace({spare, kind.pinned}, tables_.size());
        if (fresh) tables_.push_back({spare, kind.pinned});
        table_of_.push_back(entry->second);
    }
    first_row_.push_back(0);
    for (const Step& step : request_.steps) first_row_.push_back(first_row_.back() + (std::size_t{1} << step.open));

    const auto starts = static_cast<std::int64_t>(start_of(request_.kinds.size()));
    const auto most_buckets =
        (cells - starts) / static_cast<std::int64_t>(tables_.size()) / static_cast<std::int64_t>(first_row_.back());
    if (most_buckets < 1) return;
    while (highest >> weight_shift_ >= most_buckets) ++weight_shift_;
    buckets_ = static_cast<std::size_t>(highest >> weight_shift_) + 1;
    cells_.resize(tables_.size() * first_row_.back() * buckets_);
    starts_.resize(starts);
}

void Completions::fill_row(std::size_t table, Vertex v, OpenSet open) {
    const Step& step = request_.steps[v];
    const Part part{0, open, 0, true};
    Value* into = &cells_[row(table, v, open)];
    std::fill_n(into, buckets_, unreachable);
    if (may(step, tables_[table].pinned, open, true, false))
        relax(into, &cells_[row(table, v + 1, step.after(open, false))], change(v, part, false), buckets_);
    if (!may(step, tables_[table].pinned, open, true, true)) return;
    // A weight between two multiples of the bucket can lower the room by either number of buckets.
    const Value* from = &cells_[row(table, v + 1, step.after(open, true))];
    const Weight least = step.weight >> weight_shift_, most = least + (least << weight_shift_ != step.weight);
    for (auto drop = static_cast<std::size_t>(least); drop <= static_cast<std::size_t>(most) && drop < buckets_; ++drop)
        relax(into + drop, from, change(v, part, true), buckets_ - drop);
}

bool Completions::set_prices(std::vector<Value> prices, Watch& watch) {
    if (!has_tables()) return true;
    const Vertex size = request_.size();
    prices_ = std::move(prices);
    for (Vertex v = size; v-- > 0;) prices_left_[v] = prices_left_[v + 1] + prices_[v];
    for (std::size_t table = 0; table < tables_.size(); ++table) {
        for (std::size_t room = 0; room < buckets_; ++room)
            cells_[row(table, size, 0) + room] =
                static_cast<Weight>(room) <= tables_[table].spare >> weight_shift_ ? 0 : unreachable;
        for (Vertex v = size; v-- > 0;)
            for (OpenSet open = 0; open >> request_.steps[v].open == 0; ++open) {
                fill_row(table, v, open);
                if (watch.spend(30 + static_cast<std::int64_t>(buckets_) / 2)) return false;
            }
    }
    for (std::size_t kind = 0; kind < request_.kinds.size(); ++kind) {
        const Part part = empty_part(static_cast<std::int32_t>(kind));
        for (Vertex v = size; v-- > 0;)
            starts_[start_of(kind) + v] = std::min({rest_if(v, part, false), rest_if(v, part, true), unreachable});
        if (watch.spend(20 * std::int64_t{size})) return false;
    }
    return true;
}

std::int64_t Completions::bound() const {
    std::int64_t total = prices_left_[0];
    for (std::size_t kind = 0; kind < request_.kinds.size(); ++kind) {
        const Value least = rest(0, empty_part(static_cast<std::int32_t>(kind)));
        if (least >= never) return never;
        total += least * static_cast<std::int64_t>(request_.kinds[kind].groups.size());
    }
    return total;
}

Column Completions::trace(std::int32_t kind, Vertex first) const {
    const std::size_t table = table_of_[kind];
    Column column{kind, half_costs_[first], {first}};
    Part part = after(first, empty_part(kind), true);
    Weight bucket = part.room >> weight_shift_;
    for (Vertex v = first + 1; v < request_.size(); ++v) {
        const Step& step = request_.steps[v];
        const auto reaches = [&](bool taken, Weight drop) {
            return may(step, tables_[table].pinned, part.open, true, taken) && drop <= bucket &&
                   cells_[row(table, v, part.open) + bucket] ==
                       change(v, part, taken) + cells_[row(table, v + 1, step.after(part.open, taken)) + bucket - drop];
        };
        const bool taken = !reaches(false, 0);
        if (taken) {
            const Weight drop = step.weight >> weight_shift_;
            bucket -= reaches(true, drop) ? drop : drop + 1;
            column.vertices.push_back(v);
        }
        column.boundary += change(v, part, taken) + (taken ? prices_[v] : 0);
        part.open = step.after(part.open, taken);
    }
    return column;
}

std::vector<Column> Completions::best_columns(Watch& watch) const {
    std::vector<Column> columns;
    for (std::int32_t kind = 0; kind < static_cast<std::int32_t>(request_.kinds.size()); ++kind) {
        const Group pinned = request_.kinds[kind].pinned;
        for (Vertex first = 0; first < request_.size(); ++first) {
            if (rest_if(first, empty_part(kind), true) < never) columns.push_back(trace(kind, first));
            watch.spend(100 + 10 * std::int64_t{request_.size() - first});
            if (pinned >= 0 && request_.steps[first].pin == pinned) break;
        }
    }
    return columns;
}

}  // namespace treepart
