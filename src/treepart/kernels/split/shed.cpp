#include "split/shed.hpp"

namespace treepart {

std::vector<Node> shed_arms(const Rules& rules, Watch& watch) {
    struct Arm {
        Vertex top;
        bool pinned;
        Weight weight;
    };
    const Forest& forest = rules.forest;
    const Weight cap = *std::max_element(rules.high.begin(), rules.high.end());
    const Weight most = cap / 2;
    const auto is_small = [&](const Arm& arm) { return arm.weight > 0 && arm.weight <= most && !arm.pinned; };
    const auto goes_first = [&](const Arm& a, const Arm& b) {
        return static_cast<double>(forest.costs[a.top]) * static_cast<double>(b.weight) <
               static_cast<double>(forest.costs[b.top]) * static_cast<double>(a.weight);
    };

    auto nodes = zeroed<Node>(forest.size());
    std::vector<Arm> stack;  // walking the preorder backwards, a vertex's children are its top
    for (Vertex v = forest.size(); v-- > 0;) {
        nodes[v] = {v, forest.parents[v]};
        Arm own{v, !rules.pins.empty() && rules.pins[v] >= 0, forest.weights[v]};
        Weight held = own.weight;  // with the small arms only
        auto arms = stack.end();
        while (arms != stack.begin() && forest.parents[arms[-1].top] == v) {
            own.weight += (--arms)->weight;
            own.pinned |= arms->pinned;
            held += is_small(*arms) ? arms->weight : 0;
        }
        if (held > cap) {
            const auto end = std::stable_partition(arms, stack.end(), is_small);
            if (!std::is_sorted(arms, end, goes_first)) std::stable_sort(arms, end, goes_first);
            for (auto arm = arms; arm != end && held - arm->weight > cap; ++arm) {
                held -= arm->weight;
                own.weight -= arm->weight;
                nodes[arm->top].parent = -1;
            }
        }
        stack.erase(arms, stack.end());
        if (forest.parents[v] >= 0) stack.push_back(own);
        watch.spend(5);
    }
    return nodes;
}

}  // namespace treepart
