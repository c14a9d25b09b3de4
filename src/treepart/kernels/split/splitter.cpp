#include "split/splitter.hpp"

#include <tuple>

namespace treepart {

std::optional<Cost> Splitter::split(const Task& whole, Cost ceiling, bool scattered) {
    Cost cut = 0;
    finished.clear();
    waiting_.assign(1, whole);
    while (!waiting_.empty()) {
        const Task task = waiting_.back();
        waiting_.pop_back();
        if (task.is_finished()) {
            for (std::size_t i = 0; i < task.groups.size(); ++i)
                finished.push_back({task.nodes, task.groups.subspan(i, 1), task.weight});
            continue;
        }
        const auto halves = halve(task, ceiling == most_total ? ceiling : ceiling - cut, scattered);
        if (!halves) return std::nullopt;
        cut += bisector_.colouring.cut;
        waiting_.insert(waiting_.end(), halves->begin(), halves->end());
    }
    return cut;
}

std::optional<std::array<Task, 2>> Splitter::halve(const Task& task, Cost ceiling, bool scattered) {
    part_.measure(task.nodes);
    const bool pinned = has_pins(task);
    goal_.aim(rules_, task.groups, part_.total(), !pinned, random_);
    if (scattered) goal_.scatter(random_);
    if (pinned) mark_pins(task, goal_.windows[0].one.groups);
    const Window* window = bisector_.bisect(goal_, ceiling);
    if (watch_.spend(400 + 16 * std::int64_t{part_.size()}) || !window) return std::nullopt;

    const View<Group> first = task.groups.first(window->one.groups), rest = task.groups.subspan(window->one.groups);
    supply_vertices(first, 1, *window);
    supply_vertices(rest, 0, *window);
    const Colouring& colouring = bisector_.colouring;
    if (colouring.cut > ceiling) return std::nullopt;
    const Vertex zeros =
        sorter_.sort(task.nodes, [colours = colouring.colours.data()](Vertex v) { return colours[v]; });
    return std::array{Task{task.nodes.first(zeros), rest, part_.total() - colouring.weight},
                      Task{task.nodes.subspan(zeros), first, colouring.weight}};
}

bool Splitter::has_pins(const Task& task) const {
    return !rules_.pins.empty() && std::any_of(task.groups.begin(), task.groups.end(),
                                               [&](Group group) { return rules_.first_pin[group] >= 0; });
}

void Splitter::mark_pins(const Task& task, Group first_groups) {
    group_colours_.resize(rules_.parts());
    for (std::size_t i = 0; i < task.groups.size(); ++i)
        group_colours_[task.groups[i]] = static_cast<Group>(i) < first_groups;
    for (const Node& node : task.nodes)
        part_.pins.push_back(rules_.pins[node.id] < 0 ? unpinned : group_colours_[rules_.pins[node.id]]);
}

// Weights alone do not see to it that a colour has a vertex for each of its groups.
void Splitter::supply_vertices(View<Group> groups, Colour colour, const Window& window) {
    Colouring& colouring = bisector_.colouring;
    auto lacking = std::count_if(groups.begin(), groups.end(),
                                 [&](Group group) { return rules_.required[group] && rules_.first_pin[group] < 0; });
    for (Vertex v = 0; v < part_.size() && lacking > 0; ++v)
        lacking -= colouring.colours[v] == colour && part_.pin(v) == unpinned;
    if (lacking == 0) return;

    std::vector<Cost> changes(part_.size());
    for (Vertex v = 0; v < part_.size(); ++v) {
        changes[v] += colouring.cut_change(part_, v);
        if (part_.parent(v) >= 0) changes[part_.parent(v)] += colouring.cut_change(part_, v);
    }
    std::vector<std::tuple<Weight, Cost, Vertex>> offers;
    for (Vertex v = 0; v < part_.size(); ++v) {
        if (colouring.colours[v] == colour || part_.pin(v) != unpinned) continue;
        const Weight moved = part_.weight(v) > part_.total() / lacking ? part_.total() : part_.weight(v) * lacking;
        const Weight after = colour ? capped_sum(colouring.weight, moved) : colouring.weight - moved;
        offers.emplace_back(window.miss(std::max(after, Weight{0})), changes[v], v);
    }
    const auto taken = offers.begin() + std::min(lacking, std::ssize(offers));
    std::partial_sort(offers.begin(), taken, offers.end());
    for (auto offer = offers.begin(); offer != taken; ++offer) colouring.colours[std::get<2>(*offer)] = colour;
    colouring.recount(part_);
    watch_.spend(30 * std::int64_t{part_.size()});
}

}  // namespace treepart
