#include "shape/shape.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/memory.hpp"

namespace treepart {
namespace {

// What is known of a vertex, kept together so that a visit misses the cache once. Slot 0 stands for a root above all
// roots, so vertex v has slot v + 1.
struct Slot {
    Vertex above;    // the parent's slot
    Vertex waiting;  // the children that are still to be counted; afterwards, the places given to children
    Vertex below;    // the number of descendants; at the end, the parent's place
    Vertex place;
};

constexpr Vertex ahead = 16;  // how many steps before its use a slot is fetched

// Counts the descendants, and returns the slots with children before parents. Those on a cycle are left out.
std::vector<Vertex> leaves_first(std::vector<Slot>& slots, Watch& watch) {
    const auto last = static_cast<Vertex>(slots.size()) - 1;
    for (Vertex slot = 1; slot <= last; ++slot) {
        prefetch(slots[slots[std::min(slot + ahead, last)].above]);
        ++slots[slots[slot].above].waiting;
    }
    ++slots[0].waiting;  // it never joins the queue
    auto queue = zeroed<Vertex>(slots.size() + 2 * ahead);
    Vertex queued = 0;
    for (Vertex slot = 1; slot <= last; ++slot) {
        queue[queued] = slot;
        queued += slots[slot].waiting == 0;
    }
    for (Vertex next = 0; next < queued; ++next) {
        prefetch(slots[queue[next + 2 * ahead]]);
        prefetch(slots[slots[queue[next + ahead]].above]);
        const Slot& own = slots[queue[next]];
        slots[own.above].below += own.below + 1;
        queue[queued] = own.above;
        queued += --slots[own.above].waiting == 0;
        watch.spend(30);
    }
    queue.resize(queued);
    return queue;
}

// Gives each slot its place in the preorder: first within its parent's subtree, and then from the roots down.
void give_places(std::vector<Slot>& slots, View<Vertex> upward, Watch& watch) {
    const auto last = static_cast<Vertex>(upward.size());
    slots[0].waiting = 0;
    slots[0].place = -1;
    for (Vertex slot = 1; slot <= last; ++slot) {
        prefetch(slots[slots[std::min(slot + ahead, last)].above]);
        Vertex& given = slots[slots[slot].above].waiting;
        slots[slot].place = given + 1;
        given += slots[slot].below + 1;
    }
    for (Vertex next = last; next-- > 0;) {
        prefetch(slots[upward[std::max(next - 2 * ahead, 0)]]);
        prefetch(slots[slots[upward[std::max(next - ahead, 0)]].above]);
        Slot& own = slots[upward[next]];
        own.below = slots[own.above].place;
        own.place += own.below;
        watch.spend(20);
    }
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
    auto slots = zeroed<Slot>(parents.size() + 1);
    for (Vertex v = 0; v < count; ++v) slots[v + 1].above = parents[v] + 1;
    std::vector<Vertex> upward = leaves_first(slots, watch);
    Preorder result;
    if (upward.size() < parents.size()) {
        result.on_cycle = 0;
        while (slots[result.on_cycle + 1].waiting == 0) ++result.on_cycle;
        return result;
    }
    give_places(slots, upward, watch);
    result.order = std::move(upward);
    result.parents = zeroed<Vertex>(parents.size());
    for (Vertex v = 0; v < count; ++v) {
        const Vertex soon = slots[std::min(v + ahead, count)].place;
        prefetch(result.order[soon]);
        prefetch(result.parents[soon]);
        result.order[slots[v + 1].place] = v;
        result.parents[slots[v + 1].place] = slots[v + 1].below;
        watch.spend(10);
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
