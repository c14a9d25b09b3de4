#include "connected/slopes.hpp"

#include <algorithm>
#include <set>

namespace treepart {
namespace {

// The high and the low word of a * b, for factors that are not negative.
std::pair<std::uint64_t, std::uint64_t> product(std::int64_t a, std::int64_t b) {
    constexpr std::uint64_t half = 0xffffffff;
    const auto x = static_cast<std::uint64_t>(a), y = static_cast<std::uint64_t>(b);
    const std::uint64_t first = (x >> 32) * (y & half) + ((x & half) * (y & half) >> 32);
    const std::uint64_t second = (x & half) * (y >> 32) + (first & half);
    return {(x >> 32) * (y >> 32) + (first >> 32) + (second >> 32), x * y};
}

// Cutting above `top`, in place of the steps below it, sheds this much more weight at this much more cost.
struct Step {
    Cost cost;
    Weight weight;
    Vertex top;

    bool operator<(const Step& other) const {
        const auto own = product(cost, other.weight), others = product(other.cost, weight);
        return own != others ? own < others : top > other.top;
    }

    // The cost of `part` of the weight, rounded down.
    Cost cost_of(Weight part) const {
        const auto whole = product(cost, part);
        Cost low = 0;
        for (Cost high = cost; low < high;) {
            const Cost middle = high - (high - low) / 2;
            if (product(middle, weight) <= whole)
                low = middle;
            else
                high = middle - 1;
        }
        return low;
    }
};

struct Hull {
    Vertex parent;
    Weight weight;  // of the open piece, before any step
    std::set<Step> steps{};
    Cost all_cost = 0;  // of all the steps
    Weight all_weight = 0;

    void add(const Step& step) {
        steps.insert(step);
        all_cost += step.cost;
        all_weight += step.weight;
    }

    Step take(std::set<Step>::iterator place) {
        const Step step = *place;
        steps.erase(place);
        all_cost -= step.cost;
        all_weight -= step.weight;
        return step;
    }

    void absorb(Hull& other) {
        if (steps.size() < other.steps.size()) steps.swap(other.steps);
        steps.merge(other.steps);
        weight += other.weight;
        all_cost += other.all_cost;
        all_weight += other.all_weight;
    }

    // Adds the step that cuts off the whole open piece, and drops those that it makes needless.
    void offer_cut(Vertex top, Cost cost) {
        const auto last = [&] { return Step{cost - all_cost, weight - all_weight, top}; };
        while (!steps.empty() && (last().cost <= 0 || !(*steps.rbegin() < last()))) take(std::prev(steps.end()));
        if (last().weight > 0) add(last());
    }
};

}  // namespace

Shed shed_by_slopes(const Forest& forest, Weight cap, bool fractional, Watch& watch) {
    Shed shed;
    std::vector<Vertex> cut_for(forest.parents.size(), -1);  // the ancestor that was too heavy
    std::vector<Hull> stack;
    for (Vertex v = forest.size(); v-- > 0;) {
        Hull hull{forest.parents[v], forest.weights[v]};
        for (; !stack.empty() && stack.back().parent == v; stack.pop_back()) hull.absorb(stack.back());
        while (hull.weight > cap && !hull.steps.empty()) {
            const Step step = hull.take(hull.steps.begin());
            const Weight part = fractional ? std::min(step.weight, hull.weight - cap) : step.weight;
            const Cost paid = part < step.weight ? step.cost_of(part) : step.cost;
            if (part < step.weight) hull.add({step.cost_of(step.weight - part), step.weight - part, step.top});
            hull.weight -= part;
            shed.cost += paid;
            cut_for[step.top] = v;
        }
        if (forest.costs[v] < 0) {
            shed.cost += forest.costs[v];
            cut_for[v] = hull.parent;
        } else if (hull.parent >= 0) {
            hull.offer_cut(v, forest.costs[v]);
            if (!stack.empty() && stack.back().parent == hull.parent)
                stack.back().absorb(hull);
            else
                stack.push_back(std::move(hull));
        }
        watch.spend(200);
    }
    // A cut stands unless a higher one has since parted it from the ancestor that it was made for.
    std::vector<Vertex> top_of(forest.parents.size());
    for (Vertex v = 0; v < forest.size() && !fractional; ++v) {
        const Vertex parent = forest.parents[v];
        top_of[v] = parent < 0 || top_of[parent] <= cut_for[v] ? v : top_of[parent];
        if (top_of[v] == v) shed.tops.push_back(v);
    }
    return shed;
}

}  // namespace treepart
