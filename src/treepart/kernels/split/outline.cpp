#include "split/outline.hpp"

#include <array>
#include <bit>
#include <utility>

namespace treepart {

// Loose subtrees are not rounded one by one. If they were, the table would pick those that were rounded up.
constexpr Weight loose_units = 8;

void Outline::draw(Weight unit) {
    unit_ = unit;
    find_trunk();
    make_hubs();
    sort_loose();
    price_loose();
    watch_.spend(15 * static_cast<std::int64_t>(trunk_.size()) + 40 * static_cast<std::int64_t>(loose_.size()));
}

void Outline::find_trunk() {
    trunk_.assign(1, {-1, -1, 0, 0, 0});
    loose_.clear();
    Vertex above = 0, next_pin = part_.pins.empty() ? part_.size() : -1;
    for (Vertex v = 0; v < part_.size();) {
        while (trunk_[above].vertex != part_.parent(v)) above = trunk_[above].parent;
        while (next_pin < v || (next_pin < part_.size() && part_.pins[next_pin] == unpinned)) ++next_pin;
        const Weight below = part_.below(v);
        const bool small =
            unit_ > 1 ? below <= loose_units * unit_ : below == 0 || (below == 1 && part_.end(v) == v + 1);
        if (small && next_pin >= part_.end(v)) {
            trunk_[above].weight += below;
            if (below > 0) loose_.push_back({v, above, 0});
            v = part_.end(v);
        } else {
            ++trunk_[above].branches;
            trunk_.push_back({v, above, 0, -1, part_.weight(v)});
            above = static_cast<Vertex>(trunk_.size()) - 1;
            ++v;
        }
    }
}

// Running totals are rounded, not weights, so that no subtree is off by a whole unit.
void Outline::make_hubs() {
    skeleton.hubs.clear();
    tops_.clear();
    all_costs = 0;
    Weight running = unit_ / 2;
    Vertex chain = -1, top = -1;  // the start and the cheapest edge of a chain that has no hub yet
    for (Vertex index = 0; index < static_cast<Vertex>(trunk_.size()); ++index) {
        Trunk& trunk = trunk_[index];
        running += trunk.weight;
        const auto units = static_cast<Vertex>(running < unit_ ? 0 : running / unit_);
        running -= units * unit_;
        if (index == 0) {
            skeleton.hubs.push_back({-1, 0, unpinned, units});
            tops_.push_back(-1);
            continue;
        }
        if (chain < 0) chain = index, top = trunk.vertex;
        if (part_.cost(trunk.vertex) <= part_.cost(top)) top = trunk.vertex;
        if (units == 0 && trunk.branches == 1 && part_.pin(trunk.vertex) == unpinned) continue;
        trunk.hub = static_cast<Vertex>(skeleton.hubs.size());
        skeleton.hubs.push_back({trunk_[trunk_[chain].parent].hub, part_.cost(top), part_.pin(trunk.vertex), units});
        tops_.push_back(top);
        all_costs += part_.cost(top);
        chain = -1;
    }
}

// By cost for each unit of weight. Of those that are free, the heaviest come first.
void Outline::sort_loose() {
    if (unit_ == 1) {
        const auto cheaper = [&](const Loose& a, const Loose& b) {
            return part_.cost(a.vertex) < part_.cost(b.vertex);
        };
        if (!std::is_sorted(loose_.begin(), loose_.end(), cheaper))
            std::stable_sort(loose_.begin(), loose_.end(), cheaper);
        return;
    }
    for (Loose& loose : loose_) {
        const float cost = std::max(static_cast<float>(part_.cost(loose.vertex)), 1e-15f);
        loose.rank = std::bit_cast<std::uint32_t>(cost / static_cast<float>(part_.below(loose.vertex))) >> 8;
    }
    spare_.resize(loose_.size());
    for (int shift = 0; shift < 24; shift += 8) {
        std::array<std::uint32_t, 257> starts{};
        for (const Loose& loose : loose_) ++starts[(loose.rank >> shift & 255) + 1];
        if (std::find(starts.begin(), starts.end(), loose_.size()) != starts.end()) continue;
        for (int digit = 1; digit < 256; ++digit) starts[digit] += starts[digit - 1];
        for (const Loose& loose : loose_) spare_[starts[loose.rank >> shift & 255]++] = loose;
        loose_.swap(spare_);
    }
}

void Outline::price_loose() {
    std::vector<Hub>& hubs = skeleton.hubs;
    std::size_t cells = 0;
    for (Hub& hub : hubs) hub.loose_start = std::exchange(cells, cells + hub.units);
    skeleton.loose.resize(cells);
    std::vector<std::pair<Weight, Cost>> parted(hubs.size(), {unit_ / 2, 0});
    for (const Loose& loose : loose_) {
        const Vertex index = trunk_[loose.trunk].hub;
        if (index < 0) continue;
        Hub& hub = hubs[index];
        auto& [weight, cost] = parted[index];
        weight += part_.below(loose.vertex);
        cost += part_.cost(loose.vertex);
        all_costs += part_.cost(loose.vertex);
        for (; weight >= unit_ && hub.loose_units < hub.units; weight -= unit_)
            skeleton.loose[hub.loose_start + hub.loose_units++] = cost;
    }
}

void Outline::read(Colouring& colouring) const {
    const std::vector<Hub>& hubs = skeleton.hubs;
    colouring.clear(part_);
    std::vector<Colour>& colours = colouring.colours;
    std::vector<Weight> quotas(hubs.size());
    for (std::size_t index = 0; index < hubs.size(); ++index) {
        if (index > 0) colours[tops_[index]] = hubs[index].colour != hubs[hubs[index].parent].colour;
        quotas[index] = hubs[index].parted > 0 ? hubs[index].parted * unit_ + unit_ / 2 : 0;
    }
    for (const Loose& loose : loose_) {
        const Vertex index = trunk_[loose.trunk].hub;
        if (index < 0 || quotas[index] <= 0) continue;
        quotas[index] -= part_.below(loose.vertex);
        colours[loose.vertex] = quotas[index] >= 0;
    }
    for (Vertex v = 0; v < part_.size(); ++v)  // so far `colours` has marked where the colour changes
        if (part_.parent(v) >= 0) colours[v] ^= colours[part_.parent(v)];
    colouring.recount(part_);
    watch_.spend(6 * std::int64_t{part_.size()});
}

void Outline::nudge(Colouring& colouring, const Window& window, bool persistent) const {
    const auto going_on = [&](Vertex v, bool saving) {
        if (window.miss(colouring.weight) == 0) return false;
        const bool rising = colouring.weight < window.low;
        if (colouring.colours[v] == rising || colouring.is_cut(part_, v) != saving) return true;
        const Weight after = colouring.weight + colouring.weight_change(part_, v);
        if (rising ? after > window.high : after < window.low) return persistent || saving || part_.cost(v) == 0;
        colouring.flip(part_, v);
        return true;
    };
    for (auto loose = loose_.rbegin(); loose != loose_.rend() && going_on(loose->vertex, true);) ++loose;
    for (auto loose = loose_.begin(); loose != loose_.end() && going_on(loose->vertex, false);) ++loose;
    watch_.spend(8 * static_cast<std::int64_t>(loose_.size()));
}

void Outline::rejoin(Colouring& colouring, const Goal& goal, const Window& window) const {
    for (auto loose = loose_.rbegin(); loose != loose_.rend(); ++loose) {
        const Vertex v = loose->vertex;
        if (!colouring.is_cut(part_, v)) continue;
        const Weight after = colouring.weight + colouring.weight_change(part_, v);
        if (window.miss(after) > 0) continue;
        if (goal.penalty(window, after) - goal.penalty(window, colouring.weight) < static_cast<double>(part_.cost(v)))
            colouring.flip(part_, v);
    }
}

}  // namespace treepart
