#include "connected/greedy.hpp"

#include <algorithm>
#include <limits>
#include <set>

namespace treepart {
namespace {

constexpr Weight no_limit = std::numeric_limits<Weight>::max();

// A piece that may still join its parent's. Walking the preorder backwards, those of a vertex's children are the
// top of a stack.
struct Open {
    Weight weight;
    Vertex top;
    Vertex parent;
};
using Opens = std::vector<Open>::iterator;

bool heavier(const Open& a, const Open& b) { return a.weight != b.weight ? a.weight > b.weight : a.top < b.top; }

Opens children_of(Vertex v, std::vector<Open>& stack, Weight& weight) {
    auto first = stack.end();
    while (first != stack.begin() && first[-1].parent == v) weight += (--first)->weight;
    return first;
}

// Moves to the front the fewest pieces that together weigh `excess` or more, heaviest ones first and the lightest
// of them last, and returns their end. Selection keeps this linear, where sorting a wide star would not.
Opens select_heaviest(Opens first, Opens last, Weight excess) {
    while (last - first > 1) {
        const auto middle = first + (last - first) / 2;
        std::nth_element(first, middle, last, heavier);
        Weight front = 0;
        for (auto piece = first; piece != middle; ++piece) front += piece->weight;
        if (front >= excess) {
            last = middle;
        } else {
            excess -= front;
            first = middle;
        }
    }
    return last;
}

}  // namespace

Pieces cut_under_cap(View<Vertex> parents, View<Weight> weights, Weight cap, Watch& watch) {
    Pieces pieces{{}, 0, no_limit};
    std::vector<Open> stack;
    for (auto v = static_cast<Vertex>(parents.size()); v-- > 0;) {
        Weight weight = weights[v];
        const auto children = children_of(v, stack, weight);
        if (weight > cap && children != stack.end()) {
            const auto kept = select_heaviest(children, stack.end(), weight - cap);
            for (auto child = children; child != kept; ++child) {
                weight -= child->weight;
                pieces.tops.push_back(child->top);
            }
            pieces.same_to = std::min(pieces.same_to, weight + kept[-1].weight - 1);
        }
        pieces.same_from = std::max(pieces.same_from, weight);
        stack.erase(children, stack.end());
        if (parents[v] < 0)
            pieces.tops.push_back(v);
        else
            stack.push_back({weight, v, parents[v]});
        watch.spend(10);
    }
    return pieces;
}

Pieces cut_above_floor(View<Vertex> parents, View<Weight> weights, Weight floor, Watch& watch) {
    Pieces pieces{{}, 0, no_limit};
    std::vector<Weight> open(weights.begin(), weights.end());
    std::size_t in_earlier_trees = 0;
    bool too_light = false;
    for (auto v = static_cast<Vertex>(parents.size()); v-- > 0;) {
        if (open[v] >= floor) {
            pieces.same_to = std::min(pieces.same_to, open[v]);
            pieces.tops.push_back(v);
        } else {
            pieces.same_from = std::max(pieces.same_from, open[v] + 1);
            if (parents[v] >= 0)
                open[parents[v]] += open[v];
            else if (pieces.tops.size() > in_earlier_trees)
                pieces.tops.back() = v;  // the rest joins the piece that comes first in preorder, which touches it
            else
                too_light = true;
        }
        if (parents[v] < 0) in_earlier_trees = pieces.tops.size();
        watch.spend(4);
    }
    if (too_light) pieces.tops.clear();
    return pieces;
}

std::vector<Vertex> cut_to_fit(View<Vertex> parents, View<Weight> weights, View<Weight> caps, View<Weight> enough,
                               Watch& watch) {
    std::multiset<std::pair<Weight, Weight>> unused;
    for (std::size_t group = 0; group < caps.size(); ++group) unused.emplace(caps[group], enough[group]);
    const auto tightest = [&](Weight weight) { return unused.lower_bound({weight, 0}); };
    std::vector<Vertex> tops;
    std::vector<Open> stack;
    for (auto v = static_cast<Vertex>(parents.size()); v-- > 0;) {
        Weight weight = weights[v];
        const auto children = children_of(v, stack, weight);
        if (tightest(weight) == unused.end()) std::sort(children, stack.end(), heavier);
        for (auto child = children; tightest(weight) == unused.end(); ++child) {
            if (child == stack.end() || tightest(child->weight) == unused.end()) return {};
            unused.erase(tightest(child->weight));
            tops.push_back(child->top);
            weight -= child->weight;
        }
        stack.erase(children, stack.end());
        const auto group = tightest(weight);
        if (parents[v] < 0 || (weight >= group->second && unused.size() > 1)) {
            unused.erase(group);
            tops.push_back(v);
        } else {
            stack.push_back({weight, v, parents[v]});
        }
        watch.spend(40);
    }
    return tops;
}

Spans span_pins(View<Vertex> parents, View<Group> pins) {
    Spans spans{{pins.begin(), pins.end()}};
    std::vector<Vertex> below(pins.size());  // how many of its owner's pins lie in each subtree
    std::vector<Vertex> all;
    for (std::size_t v = 0; v < pins.size(); ++v) {
        if (pins[v] < 0) continue;
        all.resize(std::max(all.size(), static_cast<std::size_t>(pins[v]) + 1));
        ++all[pins[v]];
        below[v] = 1;
    }
    for (auto v = pins.size(); v-- > 0;) {
        const Group owner = spans.owners[v];
        if (owner < 0 || below[v] == all[owner]) continue;
        const Group above = parents[v] < 0 ? -1 : spans.owners[parents[v]];
        if (parents[v] < 0 || (above >= 0 && above != owner)) return {{}, owner, above};
        spans.owners[parents[v]] = owner;
        below[parents[v]] += below[v];
    }
    return spans;
}

}  // namespace treepart
