#include "prices/plan.hpp"

#include <array>
#include <stdexcept>
#include <tuple>

namespace treepart {
namespace {

using Kind = Step::Kind;

auto identity(const Step& step) {
    return std::array<std::int64_t, 6>{static_cast<int>(step.kind) + 8 * step.spare + 16 * std::int64_t{step.length},
                                       step.first,
                                       step.second,
                                       step.own,
                                       step.heaviest,
                                       step.cost};
}

class Builder {
  public:
    explicit Builder(Plan& plan) : plan_(plan) {
        std::size_t slots = 16;
        while (slots < 5 * plan.coarse.runs.size()) slots *= 2;  // a run adds at most four steps
        known_.assign(slots, -1);
        plan.steps.emplace_back();
        plan.uses.reserve(2 * plan.coarse.runs.size() + 1);
        plan.uses.push_back({0});
    }

    // Runs must come in reverse preorder, so that the offers of a run's children are the top of a stack.
    void add_run(std::int32_t index) {
        const Run& run = plan_.coarse.runs[index];
        std::int64_t own = run.grains - run.crumbs.grains;
        inputs_.clear();
        for (; !offers_.empty() && run_of(offers_.back()).parent == index; offers_.pop_back()) {
            own -= run_of(offers_.back()).grains;
            inputs_.push_back(offers_.back());
        }
        plan_.deficit = std::max(plan_.deficit, -own);
        const std::int64_t room = plan_.cap + run.spare - own + 1;
        if (room < 1) throw std::invalid_argument("a vertex is heavier than every group");
        if (run.crumbs.grains > 0) inputs_.push_back(add_crumbs(run.crumbs, room, index));
        const std::int32_t input = join_inputs(room);

        Step step{.kind = Kind::root, .first = plan_.uses[input].step, .spare = run.spare, .own = own};
        step.length = run.spare + 1;
        if (run.parent >= 0) {
            step.kind = Kind::offer;
            step.cost = run.cost;
            step.length = std::max(step.length, checked(own + std::min<std::int64_t>(length(input), room)));
        }
        const std::int32_t use = add(step, input, -1, index);
        (run.parent >= 0 ? offers_ : plan_.roots).push_back(use);
        if (run.parent < 0) ++plan_.steps[plan_.uses[use].step].copies;
    }

  private:
    const Run& run_of(std::int32_t use) const { return plan_.coarse.runs[plan_.uses[use].run]; }
    std::int32_t length(std::int32_t use) const { return plan_.steps[plan_.uses[use].step].length; }

    static std::int32_t checked(std::int64_t length) {
        if (length > Plan::longest_table) throw std::length_error("the grain is too fine for this forest");
        return static_cast<std::int32_t>(length);
    }

    std::int32_t add(const Step& step, std::int32_t first, std::int32_t second, std::int32_t run) {
        const auto key = identity(step);
        std::uint64_t hash = 0;
        for (std::int64_t part : key)
            hash = (hash ^ (hash >> 29) ^ static_cast<std::uint64_t>(part)) * 0x9e3779b97f4a7c15;
        auto slot = static_cast<std::size_t>(hash >> 32) & (known_.size() - 1);
        while (known_[slot] >= 0 && identity(plan_.steps[known_[slot]]) != key) slot = (slot + 1) & (known_.size() - 1);
        if (known_[slot] < 0) {
            known_[slot] = static_cast<std::int32_t>(plan_.steps.size());
            plan_.steps.push_back(step);
        }
        plan_.uses.push_back({known_[slot], first, second, run});
        return static_cast<std::int32_t>(plan_.uses.size()) - 1;
    }

    std::int32_t add_crumbs(const Crumbs& crumbs, std::int64_t room, std::int32_t run) {
        return add({.kind = Kind::crumbs,
                    .length = checked(std::min(crumbs.grains + 1, room)),
                    .own = crumbs.grains,
                    .heaviest = crumbs.heaviest,
                    .cost = crumbs.cost},
                   -1, -1, run);
    }

    // Always joins the two shortest tables, so that many equal children take only a few distinct steps.
    std::int32_t join_inputs(std::int64_t room) {
        if (inputs_.empty()) return 0;
        const auto rank = [&](std::int32_t use) { return std::tuple(length(use), plan_.uses[use].step, use); };
        std::sort(inputs_.begin(), inputs_.end(), [&](auto a, auto b) { return rank(a) < rank(b); });
        const std::size_t given = inputs_.size();
        std::size_t next_given = 0, next_joined = given;
        const auto shortest = [&] {
            const bool joined = next_joined < inputs_.size() &&
                                (next_given == given || length(inputs_[next_joined]) < length(inputs_[next_given]));
            return inputs_[joined ? next_joined++ : next_given++];
        };
        for (std::size_t joins = 1; joins < given; ++joins) {
            const std::int32_t a = shortest(), b = shortest();
            const Step step{.kind = Kind::join,
                            .length = checked(std::min<std::int64_t>(length(a) + length(b) - 1, room)),
                            .first = plan_.uses[a].step,
                            .second = plan_.uses[b].step};
            inputs_.push_back(add(step, a, b, -1));
        }
        return inputs_.back();
    }

    Plan& plan_;
    std::vector<std::int32_t> known_;  // an open hash table of steps
    std::vector<std::int32_t> offers_, inputs_;
};

// Gives each table its cells. Along a path, each table is the one before with a few entries put in front.
void lay_out(Plan& plan) {
    auto& steps = plan.steps;
    std::vector<std::int64_t> grown(steps.size()), front(steps.size());
    for (std::size_t index = 0; index < steps.size(); ++index) {
        Step& step = steps[index];
        if (step.kind != Kind::offer || step.own <= step.spare || front[step.first] > 0) continue;
        if (grown[step.first] > 4 * plan.cap) continue;  // a copy now and then brings the values back near zero
        step.in_place = true;
        front[step.first] = step.own;
        grown[index] = grown[step.first] + step.own;
    }
    for (auto index = steps.size(); index-- > 0;)
        if (steps[index].in_place) front[steps[index].first] += front[index];
    for (std::size_t index = 0; index < steps.size(); ++index) {
        Step& step = steps[index];
        step.start = step.in_place ? steps[step.first].start - step.own : plan.cells + front[index];
        if (!step.in_place) plan.cells = step.start + step.length;
        plan.work += plan.work_of(step);
    }
}

}  // namespace

Plan::Plan(const Forest& forest, Weight grain_weight, int largest_piece, Watch& watch)
    : grain(grain_weight), cap(largest_piece), coarse(coarsen(forest, grain_weight, watch)) {
    Builder builder(*this);
    for (auto run = static_cast<std::int32_t>(coarse.runs.size()); run-- > 0;) {
        builder.add_run(run);
        watch.spend(100);
    }
    lay_out(*this);
}

std::int64_t Plan::work_of(const Step& step) const {
    const std::int64_t first = steps[step.first].length, second = steps[step.second].length;
    if (step.kind == Kind::join) {
        const std::int64_t beyond = std::max<std::int64_t>(first + second - step.length, 0);
        return 80 + step.length + std::max<std::int64_t>(first * (second + 16) - beyond * beyond / 2, 0) / 5;
    }
    if (step.kind == Kind::crumbs) return 20 + 10 * step.length;
    return (1 + step.spare) * (40 + first / 5) + (step.in_place ? step.own : step.length) / 2;
}

}  // namespace treepart
