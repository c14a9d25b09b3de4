#include "shape/shape.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/memory.hpp"

namespace treepart {
namespace {

// The vertices with children before parents. Those on a cycle are left out.
std::vector<Vertex> leaves_first(View<Vertex> parents, Watch& watch) {
    const auto count = static_cast<Vertex>(parents.size());
    auto waiting = zeroed<Vertex>(count), queue = zeroed<Vertex>(count + 1);
    for (Vertex parent : parents)
        if (parent >= 0) ++waiting[parent];
    Vertex queued = 0;
    for (Vertex v = 0; v < count; ++v) {
        queue[queued] = v;
        queued += waiting[v] == 0;
    }
    for (Vertex next = 0; next < queued; ++next) {
        const Vertex parent = parents[queue[next]];
        if (parent >= 0) {
            queue[queued] = parent;
            queued += --waiting[parent] == 0;
        }
        watch.spend(20);
    }
    queue.resize(queued);
    return queue;
}

// The first edge whose ends the earlier edges already join.
std::int32_t first_closing_edge(Vertex count, View<Vertex> tails, View<Vertex> heads, Watch& watch) {
    std::vector<Vertex> leaders(count);
    std::iota(leaders.begin(), leaders.end(), 0);
    const auto leader = [&](Vertex v) {
        while (leaders[v] != v) v = leaders[v] = leaders[leaders[v]];
        return v;
    };
    for (std::size_t edge = 0; edge < tails.size(); ++edge) {
        const Vertex a = leader(tails[edge]), b = leader(heads[edge]);
        if (a == b) return static_cast<std::int32_t>(edge);
        leaders[std::max(a, b)] = std::min(a, b);
        watch.spend(50);
    }
    return -1;
}

}  // namespace

Preorder preorder(View<Vertex> parents, Watch& watch) {
    const auto count = static_cast<Vertex>(parents.size());
    const std::vector<Vertex> upward = leaves_first(parents, watch);
    Preorder result;
    if (upward.size() < parents.size()) {
        std::vector<bool> reached(count);
        for (Vertex v : upward) reached[v] = true;
        result.on_cycle = static_cast<Vertex>(std::find(reached.begin(), reached.end(), false) - reached.begin());
        return result;
    }
    // Slot 0 stands for a root above all roots, so vertex v has slot v + 1.
    auto below = zeroed<Vertex>(count + 1), place = zeroed<Vertex>(count + 1);
    for (Vertex v : upward) {
        below[parents[v] + 1] += below[v + 1] + 1;
        watch.spend(10);
    }
    auto used = zeroed<Vertex>(count + 1);
    for (Vertex v = 0; v < count; ++v) {  // first the place within the parent's subtree
        place[v + 1] = used[parents[v] + 1] + 1;
        used[parents[v] + 1] += below[v + 1] + 1;
    }
    place[0] = -1;
    result.order = std::move(below);
    result.parents = std::move(used);
    result.order.resize(count);
    result.parents.resize(count);
    for (auto v = upward.rbegin(); v != upward.rend(); ++v) {
        const Vertex above = place[parents[*v] + 1];
        const Vertex here = place[*v + 1] += above;
        result.order[here] = *v;
        result.parents[here] = above;
        watch.spend(20);
    }
    return result;
}

Rooting root_edges(Vertex count, View<Vertex> tails, View<Vertex> heads, View<Vertex> roots, Watch& watch) {
    Rooting result;
    result.closing_edge = first_closing_edge(count, tails, heads, watch);
    if (result.closing_edge >= 0) return result;

    // Edge e has the arcs 2e, from its tail, and 2e + 1, from its head.
    std::vector<std::int32_t> first_arc(count, -1), next_arc(2 * tails.size());
    for (std::int32_t arc = 0; arc < static_cast<std::int32_t>(next_arc.size()); ++arc)
        next_arc[arc] = std::exchange(first_arc[(arc & 1 ? heads : tails)[arc / 2]], arc);

    constexpr Vertex unseen = -2;
    result.parents.assign(count, unseen);
    result.edges.assign(count, -1);
    std::vector<Vertex> queue;
    const auto grow_from = [&](Vertex root) {
        if (result.parents[root] != unseen) return;
        result.parents[root] = -1;
        queue.assign(1, root);
        for (std::size_t next = 0; next < queue.size(); ++next) {
            for (auto arc = first_arc[queue[next]]; arc >= 0; arc = next_arc[arc]) {
                const Vertex other = (arc & 1 ? tails : heads)[arc / 2];
                if (result.parents[other] != unseen) continue;
                result.parents[other] = queue[next];
                result.edges[other] = arc / 2;
                queue.push_back(other);
            }
            watch.spend(100);
        }
    };
    for (Vertex root : roots) grow_from(root);
    for (Vertex v = 0; v < count; ++v) grow_from(v);
    return result;
}

std::vector<std::int64_t> subtree_totals(View<Vertex> parents, View<std::int64_t> values) {
    std::vector<std::int64_t> totals(values.begin(), values.end());
    for (auto v = parents.size(); v-- > 0;)
        if (parents[v] >= 0) totals[parents[v]] += totals[v];
    return totals;
}

std::vector<Vertex> number_pieces(View<Vertex> parents, View<bool> starts) {
    std::vector<Vertex> pieces(parents.size());
    Vertex count = 0;
    for (std::size_t v = 0; v < parents.size(); ++v)
        pieces[v] = parents[v] < 0 || starts[v] ? count++ : pieces[parents[v]];
    return pieces;
}

}  // namespace treepart
