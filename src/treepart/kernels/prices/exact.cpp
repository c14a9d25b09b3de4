#include "prices/exact.hpp"

namespace treepart {
namespace {

using Value = std::int64_t;
using Kind = Step::Kind;

constexpr Value impossible = Value{1} << 61;

// A sum with an impossible term may have slipped a little below `impossible`.
Value tidy(Value value) { return value >= impossible / 2 ? impossible : value; }

Value scaled(Cost cost, int shift) {
    if (shift < 0) return std::min(cost >> -shift, largest_price);
    return cost > (largest_price >> shift) ? largest_price : cost << shift;
}

TREEPART_VECTORISED Value least_sum(const Value* a, const Value* b, int count) {
    Value least = impossible;
    for (int i = 0; i < count; ++i) least = std::min(least, a[i] + b[i]);
    return tidy(least);
}

TREEPART_VECTORISED void join_row(Value* joined, Value first, const Value* second, int count) {
    for (int i = 0; i < count; ++i) joined[i] = std::min(joined[i], first + second[i]);
}

void join(const Plan& plan, const Step& step, Value* cells, Watch& watch) {
    const Step &first = plan.steps[step.first], &second = plan.steps[step.second];
    Value* table = cells + step.start;
    std::fill_n(table, step.length, impossible);
    for (int i = 0; i < std::min(first.length, step.length); ++i) {
        if (cells[first.start + i] == impossible) continue;
        const int count = std::min(second.length, step.length - i);
        join_row(table + i, cells[first.start + i], cells + second.start, count);
        if (watch.spend(10 + count / 4)) return;
    }
    std::transform(table, table + step.length, table, tidy);
}

void offer(const Plan& plan, const Step& step, Value* cells, View<Value> prices, Value cost) {
    const Value* input = cells + plan.steps[step.first].start;
    Value* table = cells + step.start;
    std::fill_n(table, step.in_place ? step.own : step.length, impossible);
    if (step.kind == Kind::offer && !step.in_place) {
        const Overlap kept = plan.passing(step);
        std::copy_n(input + kept.entry, kept.count, table + kept.size);
    }
    for (int left = 0; left <= step.spare; ++left) {
        const Overlap piece = plan.closing(step, left);
        const Value closed = least_sum(input + piece.entry, prices.data() + piece.size, piece.count);
        table[left] = std::min(table[left], tidy(closed + cost));
    }
}

}  // namespace

std::optional<Value> least_priced_cut(const Plan& plan, View<Value> prices, int shift, Watch& watch) {
    std::vector<Value> cells(plan.cells);
    const Weight loose = plan.coarse.loose;
    Value total = std::min(loose / plan.grain * prices[1], grains_up(loose, plan.grain) * prices[1]);
    for (const Step& step : plan.steps) {
        Value* table = cells.data() + step.start;
        const Value cost = scaled(step.cost, shift);
        if (step.kind == Kind::join) {
            join(plan, step, cells.data(), watch);
        } else if (step.kind == Kind::crumbs) {
            for (int kept = 0; kept < step.length; ++kept)
                table[kept] = plan.crumb_cuts(step, step.own - kept) * cost + (step.own - kept) * prices[1];
        } else if (step.kind != Kind::nothing) {
            offer(plan, step, cells.data(), prices, cost);
        }
        if (watch.spend(step.kind == Kind::join ? step.length : plan.work_of(step))) return std::nullopt;
        if (step.kind != Kind::root) continue;
        const Value tree = std::min(table[0], table[step.spare]);
        if (tree == impossible) return std::nullopt;
        total += step.copies * tree;
    }
    return total;
}

std::vector<Value> dearest_fillings(View<Value> prices, Watch& watch) {
    const int cap = static_cast<int>(prices.size()) - 1;
    std::vector<Value> dearest(cap + 1), losses(cap + 1);  // losses[cap - s] is minus the price of size s
    for (int size = 0; size <= cap; ++size) losses[cap - size] = -prices[size];
    for (int weight = 1; weight <= cap; ++weight) {
        dearest[weight] = least_sum(dearest.data(), losses.data() + cap - weight, weight);
        watch.spend(10 + weight / 4);
    }
    for (Value& value : dearest) value = -value;
    return dearest;
}

}  // namespace treepart
