#include "split/regroup.hpp"

#include "split/splitter.hpp"

namespace treepart {
namespace {

class Regrouper {
  public:
    Regrouper(const Rules& rules, View<Group> groups, std::uint64_t seed, Watch& watch)
        : rules_(rules),
          forest_(rules.forest),
          random_(seed),
          watch_(watch),
          splitter_(rules, random_, watch),
          groups_(groups.begin(), groups.end()),
          states_(rules.parts()),
          places_(groups.size()) {
        for (Vertex v = 0; v < forest_.size(); ++v) {
            states_[groups_[v]].add(v, forest_.parents[v] < 0 || is_cut(v));
            states_[groups_[v]].load += forest_.weights[v];
            if (!is_cut(v)) continue;
            note_border(v);
            cut_ += forest_.costs[v];
        }
        for (Group group = 0; group < rules.parts(); ++group)
            if (breach(group) > 0) broken_.push_back(group);
        best_cut_ = cut_;
    }

    std::vector<Group> run(const Regrouping& plan) {
        const std::int64_t last_work = watch_.work() + plan.work;
        while (rules_.parts() > 1 && watch_.work() < last_work && !watch_.stopped()) {
            while (!broken_.empty() && breach(broken_.back()) == 0) broken_.pop_back();
            if (broken_.empty() && cut_ <= plan.enough) break;
            choose_pool();
            step(plan.heat);
        }
        return std::move(cut_ <= best_cut_ ? groups_ : best_);
    }

  private:
    using Run = std::pair<Vertex, Vertex>;  // vertices from the first up to the second
    struct State {
        void add(Vertex v, bool tops_piece) {
            pieces += tops_piece;
            if (runs.empty() || runs.back().second != v) runs.emplace_back(v, v);
            ++runs.back().second;
            ++members;
        }

        std::vector<Run> runs;
        std::size_t members = 0, pieces = 0;
        std::vector<Vertex> border;  // the lower ends of the cut edges that touch the group
        Weight load = 0;
        bool pooled = false;
    };

    bool is_cut(Vertex v) const { return forest_.parents[v] >= 0 && groups_[v] != groups_[forest_.parents[v]]; }
    bool is_pooled(Vertex v) const { return states_[groups_[v]].pooled; }
    Weight breach(Group group) const { return rules_.breach(group, states_[group].load, states_[group].members); }
    void note_border(Vertex v) {
        states_[groups_[v]].border.push_back(v);
        states_[groups_[forest_.parents[v]]].border.push_back(v);
    }

    // A group that breaks its limits, or else most likely one of several pieces, since those have cuts to spare.
    Group first_of_pool() {
        if (!broken_.empty()) {
            std::swap(broken_.back(), broken_[random_.below(broken_.size())]);
            return broken_.back();
        }
        Group group = random_.below(states_.size());
        for (int redraws = 0; redraws < 3 && states_[group].pieces < 2; ++redraws)
            group = random_.below(states_.size());
        return group;
    }

    void choose_pool() {
        for (Group group : pool_) states_[group].pooled = false;
        pool_.clear();
        // Pairs are quickest, but three or four groups find what pairs cannot.
        constexpr std::size_t pool_sizes[] = {2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4, 4, 6};
        const std::size_t wanted = std::min(pool_sizes[random_.below(std::size(pool_sizes))], states_.size());
        const double stranger_chance = broken_.empty() ? 0.05 : 0.25;
        Group next = first_of_pool();
        while (true) {
            if (!states_[next].pooled) pool_.push_back(next);
            states_[next].pooled = true;
            if (pool_.size() == wanted) break;
            const std::vector<Vertex>& border = states_[pool_[random_.below(pool_.size())]].border;
            if (border.empty() || random_.fraction() < stranger_chance) {
                next = random_.below(states_.size());
            } else {
                const Vertex v = border[random_.below(border.size())];
                next = groups_[is_pooled(v) ? forest_.parents[v] : v];
            }
        }
        random_.shuffle(pool_);
    }

    // Lists the pooled vertices in preorder, and returns the cut among them.
    Cost gather() {
        runs_.clear();
        std::size_t size = 0;
        for (Group group : pool_) {
            runs_.insert(runs_.end(), states_[group].runs.begin(), states_[group].runs.end());
            size += states_[group].members;
        }
        std::sort(runs_.begin(), runs_.end());
        nodes_.resize(size);
        Cost cut = 0;
        Vertex place = 0;
        for (const auto& [first, end] : runs_) {
            const Vertex offset = place - first;
            for (Vertex v = first; v < end; ++v) {
                Vertex parent = forest_.parents[v];
                places_[v] = place;
                if (parent >= first) {
                    parent += offset;
                } else if (parent >= 0) {
                    if (is_pooled(parent) && is_cut(v)) cut += forest_.costs[v];
                    parent = is_pooled(parent) ? places_[parent] : -1;
                }
                nodes_[place++] = {v, parent};
            }
        }
        sorter_.sort(nodes_);
        watch_.spend(400 + 18 * std::ssize(nodes_) + 50 * std::ssize(runs_));
        return cut;
    }

    void step(double heat) {
        const Cost old_cut = gather();
        Weight old_breach = 0, new_breach = 0;
        for (Group group : pool_) old_breach = capped_sum(old_breach, std::min(breach(group), most_total));
        const bool uphill = broken_.empty() && random_.fraction() < heat;
        const auto rise = static_cast<Cost>(
            rules_.equal_costs ? rules_.usual_cost : 2 * random_.fraction() * std::min(rules_.usual_cost, 0x1p60));
        const Cost ceiling = old_breach > 0 ? most_total : capped_sum(old_cut, uphill ? rise : 0);
        const auto new_cut = splitter_.split({nodes_, pool_, 0}, ceiling, random_.below(2) == 0);
        if (!new_cut) return;
        for (const Task& task : splitter_.finished)
            new_breach = capped_sum(
                new_breach, std::min(rules_.breach(task.groups[0], task.weight, task.nodes.size()), most_total));
        if (new_breach > old_breach) return;
        if (old_breach > 0 && new_breach == old_breach && *new_cut > capped_sum(old_cut, rise)) return;
        if (old_breach == 0 && *new_cut > old_cut && cut_ == best_cut_) best_ = groups_;
        adopt();
        cut_ += *new_cut - old_cut;
        best_cut_ = old_breach > 0 ? cut_ : std::min(best_cut_, cut_);
    }

    void adopt() {
        spare_.clear();  // the cut edges that leave the pool
        for (const Task& task : splitter_.finished) {
            const Group group = task.groups[0];
            State& state = states_[group];
            const bool was_broken = breach(group) > 0;
            for (Vertex v : state.border)
                if (is_pooled(v) != is_pooled(forest_.parents[v])) spare_.push_back(v);
            watch_.spend(5 * static_cast<std::int64_t>(state.border.size()) +
                         3 * static_cast<std::int64_t>(task.nodes.size()));
            state.border.clear();
            state.runs.clear();
            state.members = state.pieces = 0;
            for (const Node& node : task.nodes) {
                state.add(node.id, node.parent < 0);
                groups_[node.id] = group;
            }
            state.load = task.weight;
            if (!was_broken && breach(group) > 0) broken_.push_back(group);
        }
        for (Vertex v : spare_) states_[groups_[is_pooled(v) ? v : forest_.parents[v]]].border.push_back(v);
        for (const Task& task : splitter_.finished)
            for (const Node& node : task.nodes)
                if (node.parent < 0 && is_cut(node.id) && is_pooled(forest_.parents[node.id])) note_border(node.id);
    }

    const Rules& rules_;
    const Forest& forest_;
    Random random_;
    Watch& watch_;
    Splitter splitter_;
    std::vector<Group> groups_, best_;
    std::vector<State> states_;
    Cost cut_ = 0, best_cut_ = 0;
    std::vector<Group> broken_;  // every group that breaks its limits, and some that no longer do
    std::vector<Group> pool_;
    std::vector<Vertex> places_, spare_;
    std::vector<Run> runs_;
    PieceSorter sorter_;
    std::vector<Node> nodes_;
};

}  // namespace

std::vector<Group> regroup(const Rules& rules, View<Group> groups, Regrouping plan, std::uint64_t seed, Watch& watch) {
    return Regrouper(rules, groups, seed, watch).run(plan);
}

}  // namespace treepart
