#include "packing/packing.hpp"

#include <set>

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

}  // namespace treepart
