#include "exact/request.hpp"

#include <limits>
#include <map>
#include <stdexcept>
#include <tuple>

namespace treepart {
namespace {

std::vector<Step> steps_of(const Forest& forest, View<Group> pins) {
    const Vertex size = forest.size();
    std::vector<Vertex> last_child(size, -1);
    for (Vertex v = 0; v < size; ++v)
        if (forest.parents[v] >= 0) last_child[forest.parents[v]] = v;

    std::vector<Step> steps(size + 1);
    int open = 0;
    for (Vertex v = 0; v < size; ++v) {
        Step& step = steps[v];
        step.weight = forest.weights[v];
        step.cost = forest.costs[v];
        step.parent = forest.parents[v];
        step.pin = pins.empty() ? -1 : pins[v];
        step.open = open;
        if (step.parent >= 0) step.parent_bit = OpenSet{1} << (open - 1);
        if (step.parent >= 0 && last_child[step.parent] == v) step.closed_bit = OpenSet{1} << --open;
        if (last_child[v] >= 0) step.own_bit = OpenSet{1} << open++;
        if (open > 30) throw std::invalid_argument("too many open vertices: large subtrees must come last");
    }
    steps[size].lightest_left = std::numeric_limits<Weight>::max();
    for (Vertex v = size; v-- > 0;) {
        Step& step = steps[v];
        step.weight_left = steps[v + 1].weight_left + step.weight;
        step.lightest_left = steps[v + 1].lightest_left;
        if (step.weight > 0) step.lightest_left = std::min(step.lightest_left, step.weight);
    }
    return steps;
}

}  // namespace

Request::Request(const Forest& forest, View<Weight> low, View<Weight> high, View<bool> required, View<Group> pins,
                 bool one_piece_each)
    : steps(steps_of(forest, pins)), parts(static_cast<Group>(low.size())), connected(one_piece_each) {
    std::vector<bool> has_pins(parts);
    for (Group pin : pins)
        if (pin >= 0) has_pins[pin] = true;
    std::map<std::tuple<Weight, Weight, bool, Group>, std::size_t> known;
    for (Group group = 0; group < parts; ++group) {
        const Group pinned = has_pins[group] ? group : -1;
        const auto [entry, fresh] = known.try_emplace({low[group], high[group], required[group], pinned}, kinds.size());
        if (fresh) kinds.push_back({low[group], high[group], required[group], pinned, {}});
        kinds[entry->second].groups.push_back(group);
    }
}

Request Request::of_items(View<Weight> weights, View<Group> pins) const {
    const std::vector<Vertex> parents(weights.size(), -1);
    const std::vector<Cost> costs(weights.size());
    Request items = *this;
    items.steps = steps_of({parents, weights, costs}, pins);
    return items;
}

}  // namespace treepart
