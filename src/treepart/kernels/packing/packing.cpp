#include "packing/packing.hpp"

#include <queue>
#include <set>
#include <tuple>

namespace treepart {

std::vector<Group> best_fit(View<Weight> items, View<Weight> rooms, Weight cap, Watch& watch) {
    std::set<std::pair<Weight, Group>> bins;
    const auto open = [&](Weight room) { return bins.emplace(room, static_cast<Group>(bins.size())).first; };
    for (const Weight room : rooms) open(room);
    std::vector<Group> groups(items.size());
    for (std::size_t item = 0; item < items.size(); ++item) {
        const auto tightest = bins.lower_bound({items[item], 0});
        auto bin = bins.extract(tightest == bins.end() ? open(cap) : tightest);
        bin.value().first -= items[item];
        groups[item] = bin.value().second;
        bins.insert(std::move(bin));
        watch.spend(100);
    }
    return groups;
}

std::vector<Group> pack_greedily(View<Weight> items, View<Weight> targets, Watch& watch) {
    using Entry = std::tuple<Weight, Vertex, Group>;  // weight above the target, items, group
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> neediest;
    for (std::size_t group = 0; group < targets.size(); ++group)
        neediest.emplace(-targets[group], 0, static_cast<Group>(group));
    std::vector<Group> groups(items.size());
    for (std::size_t item = 0; item < items.size(); ++item) {
        const auto [excess, held, group] = neediest.top();
        neediest.pop();
        neediest.emplace(excess + items[item], held + 1, group);
        groups[item] = group;
        watch.spend(50);
    }
    return groups;
}

}  // namespace treepart
