#include <array>
#include <bit>

#include "common/memo.hpp"
#include "exact/searches.hpp"

namespace treepart {
namespace {

using VertexSet = std::uint64_t;

constexpr std::size_t most_candidates = std::size_t{1} << 20;

// Recursion is safe here: it goes one level down for each of at most 64 vertices or groups.
class GroupSearch {
  public:
    GroupSearch(const Request& request, const Completions& completions, Rules rules, Cost budget, std::int64_t work,
                Watch& watch)
        : request_(request),
          completions_(completions),
          rules_(rules),
          budget_(budget),
          least_(completions.bound()),
          work_(work),
          watch_(watch),
          lists_(request.parts + 1) {
        for (const Kind& kind : request.kinds) unused_.push_back(kind.groups.size());
    }

    Finding run() {
        for (std::int32_t kind = 0; kind < static_cast<std::int32_t>(unused_.size()); ++kind) {
            const Part part = completions_.empty_part(kind);
            const Value best = completions_.rest(0, part);
            if (best >= Completions::never) return {{}, true};
            list(0, part, 0, -best, 0);
        }
        if (gave_up_) return {};
        std::stable_sort(lists_[0].begin(), lists_[0].end(),
                         [](const Candidate& a, const Candidate& b) { return a.excess < b.excess; });
        spend(100 * static_cast<std::int64_t>(lists_[0].size()));
        cover(~VertexSet{0} >> (64 - request_.size()), request_.steps[0].weight_left, 0, 0);
        return {std::move(groups_), !gave_up_};
    }

  private:
    struct Candidate {
        VertexSet vertices;
        Value excess;  // its value above the best of its kind
        std::int32_t kind;
    };

    bool spend(std::int64_t work) { return gave_up_ = watch_.spend(work) || watch_.work() >= work_ || gave_up_; }
    // How much excess all groups together may have.
    std::int64_t gap() const { return budget_ < 0 ? -1 : completions_.scaled(budget_) - least_; }

    void list(Vertex v, const Part& part, VertexSet vertices, Value excess, Cost boundary) {
        if (spend(25)) return;
        if (v == request_.size()) {
            if (vertices != 0) lists_[0].push_back({vertices, excess, part.kind});
            gave_up_ = lists_[0].size() > most_candidates;
            return;
        }
        const Step& step = request_.steps[v];
        for (const bool taken : {false, true}) {
            const Value rest = completions_.rest_if(v, part, taken);
            const Cost longer = boundary + (((part.open & step.parent_bit) != 0) != taken ? step.cost : 0);
            if (rest >= Completions::never || excess + rest > gap() || longer > budget_) continue;
            list(v + 1, completions_.after(v, part, taken), vertices | VertexSet{taken} << v,
                 excess + completions_.change(v, part, taken), longer);
        }
    }

    bool weight_fits(Weight weight) const {
        Weight low = 0, high = 0;
        for (std::size_t kind = 0; kind < unused_.size(); ++kind)
            for (std::size_t count = 0; count < unused_[kind]; ++count) {
                low = capped_sum(low, request_.kinds[kind].low);
                high = capped_sum(high, request_.kinds[kind].high);
            }
        return low <= weight && weight <= high;
    }

    bool met_before(VertexSet left, Cost cut) {
        memo_.add_wide(left);
        for (std::size_t unused : unused_) memo_.add(static_cast<Memo::Word>(unused));
        return memo_.met(cut);
    }

    void record(Cost cut) {
        for (std::size_t kind = 0; kind < unused_.size(); ++kind)
            if (unused_[kind] > 0 && !request_.kinds[kind].may_be_empty()) return;
        groups_.resize(request_.size());
        for (const auto& [vertices, group] : chosen_)
            for (VertexSet rest = vertices; rest != 0; rest &= rest - 1) groups_[std::countr_zero(rest)] = group;
        budget_ = cut - 1;
    }

    // The vertex in the fewest candidates; or -1 if the vertices' least shares of excess pass `allowed`.
    Vertex scarcest(const std::vector<Candidate>& candidates, VertexSet left, std::int64_t allowed) {
        std::array<std::int32_t, 64> counts{};
        std::array<Value, 64> shares;
        shares.fill(Completions::never);
        for (const Candidate& candidate : candidates) {
            const int size = std::popcount(candidate.vertices);
            const Value share = candidate.excess / size;
            for (VertexSet rest = candidate.vertices; rest != 0; rest &= rest - 1) {
                const int v = std::countr_zero(rest);
                ++counts[v];
                shares[v] = std::min(shares[v], share);
            }
            watch_.spend(10 + 2 * size);
        }
        Vertex best = std::countr_zero(left);
        for (VertexSet rest = left; rest != 0; rest &= rest - 1) {
            const int v = std::countr_zero(rest);
            if (counts[v] < counts[best]) best = v;
            allowed -= shares[v];
        }
        return allowed < 0 ? -1 : best;
    }

    // `cut` counts each cut edge with the group of its lower end.
    void cover(VertexSet left, Weight weight, Cost cut, std::int64_t excess) {
        if (left == 0) return record(cut);
        const std::vector<Candidate>& candidates = lists_[chosen_.size()];
        const Vertex branch = scarcest(candidates, left, gap() - excess);
        if (branch < 0) return;
        for (const Candidate& candidate : candidates) {
            if (excess + candidate.excess > gap() || spend(2)) return;
            if (candidate.vertices >> branch & 1) choose(candidate, left, weight, cut, excess + candidate.excess);
        }
    }

    void choose(const Candidate& candidate, VertexSet left, Weight weight, Cost cut, std::int64_t excess) {
        left &= ~candidate.vertices;
        for (VertexSet rest = candidate.vertices; rest != 0; rest &= rest - 1) {
            const Step& step = request_.steps[std::countr_zero(rest)];
            weight -= step.weight;
            if (step.parent >= 0 && !(candidate.vertices >> step.parent & 1)) cut += step.cost;
        }
        std::size_t& unused = unused_[candidate.kind];
        chosen_.emplace_back(candidate.vertices, request_.kinds[candidate.kind].groups[--unused]);
        if (cut <= budget_ && (!rules_.weight || weight_fits(weight)) && !(rules_.memo && met_before(left, cut))) {
            narrow(left, gap() - excess);
            cover(left, weight, cut, excess);
        }
        spend(300);
        chosen_.pop_back();
        ++unused;
    }

    void narrow(VertexSet left, std::int64_t allowed) {
        std::vector<Candidate>& kept = lists_[chosen_.size()];
        kept.clear();
        std::int64_t seen = 0;
        for (const Candidate& candidate : lists_[chosen_.size() - 1]) {
            if (candidate.excess > allowed) break;
            if (!(candidate.vertices & ~left) && unused_[candidate.kind] > 0) kept.push_back(candidate);
            ++seen;
        }
        spend(2 * seen);
    }

    const Request& request_;
    const Completions& completions_;
    Rules rules_;
    Cost budget_;
    std::int64_t least_, work_;
    Watch& watch_;
    bool gave_up_ = false;
    std::vector<std::vector<Candidate>> lists_;  // what still fits after each number of choices, by excess
    std::vector<std::size_t> unused_;            // groups of each kind
    std::vector<std::pair<VertexSet, Group>> chosen_;
    std::vector<Group> groups_;
    Memo memo_;
};

}  // namespace

Finding search_by_group(const Request& request, const Completions& completions, Rules rules, Cost budget,
                        std::int64_t work, Watch& watch) {
    if (request.size() > 64 || request.parts > 64) return {};
    return GroupSearch(request, completions, rules, budget, work, watch).run();
}

}  // namespace treepart
