#include "split/first_pass.hpp"

#include <atomic>
#include <future>
#include <numeric>

#include "split/shed.hpp"
#include "split/splitter.hpp"

namespace treepart {
namespace {

constexpr std::size_t least_shared_size = 100'000;  // below it, a thread costs more than it saves
constexpr std::size_t most_tasks = 8;

// Groups whose pins are near each other in the tree stay together the longest.
std::vector<Group> order_groups(const Rules& rules, Random& random) {
    std::vector<Group> order(rules.parts());
    std::vector<Vertex> places(rules.parts());
    std::iota(order.begin(), order.end(), 0);
    for (Group group : order)
        places[group] = rules.first_pin[group] >= 0 ? rules.first_pin[group] : random.below(rules.forest.size());
    std::stable_sort(order.begin(), order.end(), [&](Group a, Group b) { return places[a] < places[b]; });
    return order;
}

// Halves a large task until there are enough to share among threads. The largest come first.
std::vector<Task> make_tasks(const Rules& rules, const Task& whole, Random& random, Watch& watch) {
    const auto work_of = [](const Task& task) { return task.is_finished() ? 0 : task.nodes.size(); };
    std::vector<Task> tasks{whole};
    Splitter splitter(rules, random, watch);
    while (tasks.size() < most_tasks && work_of(tasks[0]) > std::max(least_shared_size, whole.nodes.size() * 2 / 3)) {
        const auto halves = splitter.halve(tasks[0], most_total, false).value();
        tasks[0] = halves[0];
        tasks.push_back(halves[1]);
        std::ranges::stable_sort(tasks, std::greater(), work_of);
    }
    return tasks;
}

}  // namespace

std::vector<Group> split_forest(const Rules& rules, std::uint64_t seed, int threads, Watch& watch) {
    Random random(seed);
    std::vector<Node> nodes = shed_arms(rules, watch);
    if (!std::ranges::equal(nodes, rules.forest.parents, {}, &Node::parent)) PieceSorter().sort(nodes);
    const std::vector<Group> order = order_groups(rules, random);
    const std::vector<Task> tasks = make_tasks(rules, {nodes, order, 0}, random, watch);

    auto groups = zeroed<Group>(nodes.size());
    std::atomic<std::size_t> next = 0;
    const std::uint64_t first_seed = random.next();
    const auto work = [&](Watch& own_watch) {
        for (std::size_t index; (index = next++) < tasks.size();) {
            Random own_random(first_seed + index);
            Splitter splitter(rules, own_random, own_watch);
            if (!splitter.split(tasks[index], most_total, false)) return;
            for (const Task& task : splitter.finished)
                for (const Node& node : task.nodes) groups[node.id] = task.groups[0];
        }
    };

    std::atomic<bool> abandoned = false;
    std::vector<std::future<void>> others;  // each waits for its thread when it is destroyed
    try {
        while (others.size() + 1 < std::min(tasks.size(), static_cast<std::size_t>(threads)))
            others.push_back(std::async(std::launch::async, [&] {
                Watch own_watch([&] { return abandoned.load(); });
                work(own_watch);
            }));
        work(watch);
        for (auto& other : others) {
            while (other.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready) watch.spend(10'000'000);
            other.get();
        }
    } catch (...) {
        abandoned = true;
        throw;
    }
    return groups;
}

}  // namespace treepart
