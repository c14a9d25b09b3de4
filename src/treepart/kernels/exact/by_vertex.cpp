#include "common/memo.hpp"
#include "exact/searches.hpp"

namespace treepart {
namespace {

class VertexSearch {
  public:
    VertexSearch(const Request& request, const Completions& completions, Rules rules, Cost budget)
        : request_(request),
          completions_(completions),
          rules_(rules),
          budget_(budget),
          parts_(request.parts),
          leaving_(request.parts) {
        for (std::int32_t kind = 0; kind < static_cast<std::int32_t>(request.kinds.size()); ++kind)
            for (Group group : request.kinds[kind].groups) parts_[group] = completions.empty_part(kind);
    }

    Finding run(std::int64_t work, Watch& watch) {
        Finding finding;
        Choice tried;  // the last choice for the present vertex
        while (!watch.spend(40 + 25 * std::int64_t{request_.parts}) && watch.work() < work) {
            if (vertex() == request_.size()) {
                finding.groups.clear();
                for (const Choice& choice : path_) finding.groups.push_back(choice.group);
                budget_ = cut_ - 1;
                watch.spend(request_.size());
            } else if (const Choice choice = next_choice(tried, watch)) {
                make(choice);
                tried = {};
                continue;
            }
            if (path_.empty() || budget_ < 0) {
                finding.finished = true;
                break;
            }
            tried = path_.back();
            undo();
        }
        return finding;
    }

  private:
    struct Choice {
        std::int64_t bound = 0;
        Part part{};  // before it takes the vertex
        Group group = -1;

        explicit operator bool() const { return group >= 0; }
    };

    Vertex vertex() const { return static_cast<Vertex>(path_.size()); }
    Cost cost_of(const Part& part) const {
        const Step& step = request_.steps[vertex()];
        return part.open & step.parent_bit ? 0 : step.cost;
    }
    // Choices are tried in this order. Under the symmetry rule, groups in the same state are the same choice.
    bool precedes(const Choice& a, const Choice& b) const {
        if (a.bound != b.bound) return a.bound < b.bound;
        if (a.part != b.part) return b.part < a.part;
        return !rules_.symmetry && a.group < b.group;
    }

    Choice next_choice(const Choice& tried, Watch& watch) {
        if (!tried && rules_.weight && !weight_fits()) return {};
        const Vertex v = vertex();
        std::int64_t all_leave = completions_.prices_from(v);
        Group must_take = -1;
        for (Group group = 0; group < request_.parts; ++group) {
            leaving_[group] = completions_.rest_if(v, parts_[group], false);
            if (leaving_[group] >= Completions::never) {
                if (must_take >= 0) return {};
                must_take = group;
            }
            all_leave += leaving_[group];
        }
        Choice best;
        for (Group group = 0; group < request_.parts; ++group) {
            const Part& part = parts_[group];
            if ((must_take >= 0 && group != must_take) || cost_of(part) > budget_ - cut_) continue;
            const Value taking = completions_.rest_if(v, part, true);
            const Choice choice{all_leave - leaving_[group] + taking, part, group};
            if (taking >= Completions::never || choice.bound > completions_.scaled(budget_ - cut_)) continue;
            if ((!tried || precedes(tried, choice)) && (!best || precedes(choice, best))) best = choice;
        }
        if (best && !tried && rules_.memo && met_before(watch)) return {};
        return best;
    }

    bool weight_fits() const {
        const Step& step = request_.steps[vertex()];
        Weight room = 0, need = 0;
        Vertex empty = 0;
        for (const Part& part : parts_) {
            const Kind& kind = request_.kinds[part.kind];
            const bool shut = request_.connected && part.started && part.open == 0;
            if (!shut && part.room >= step.lightest_left) room = capped_sum(room, part.room);
            need = capped_sum(need, std::max<Weight>(part.room - (kind.high - kind.low), 0));
            empty += !part.started && !kind.may_be_empty();
        }
        return need <= step.weight_left && step.weight_left <= room && empty <= request_.size() - vertex();
    }

    bool met_before(Watch& watch) {
        watch.spend(150 + 30 * std::int64_t{request_.parts});
        sorted_ = parts_;
        for (Part& part : sorted_)  // a group that can take nothing more, and needs nothing more, is simply full
            if (part.started && part.room <= request_.kinds[part.kind].high - request_.kinds[part.kind].low &&
                (part.room < request_.steps[vertex()].lightest_left || (request_.connected && part.open == 0)))
                part.room = 0;
        std::sort(sorted_.begin(), sorted_.end());
        memo_.add(vertex());
        for (const Part& part : sorted_) {
            memo_.add_wide(static_cast<std::uint64_t>(part.room) << 1 | part.started);
            memo_.add(part.kind);
            memo_.add(part.open);
        }
        return memo_.met(cut_);
    }

    void make(const Choice& choice) {
        const Step& step = request_.steps[vertex()];
        cut_ += cost_of(choice.part);
        if (step.closed_bit) parts_[path_[step.parent].group].open &= ~step.closed_bit;
        parts_[choice.group] = completions_.after(vertex(), choice.part, true);
        path_.push_back(choice);
    }
    void undo() {
        const Choice choice = path_.back();
        path_.pop_back();
        const Step& step = request_.steps[vertex()];
        parts_[choice.group] = choice.part;
        if (step.closed_bit) parts_[path_[step.parent].group].open |= step.closed_bit;
        cut_ -= cost_of(choice.part);
    }

    const Request& request_;
    const Completions& completions_;
    Rules rules_;
    Cost budget_, cut_ = 0;
    std::vector<Part> parts_, sorted_;
    std::vector<Value> leaving_;
    std::vector<Choice> path_;
    Memo memo_;
};

}  // namespace

Finding search_by_vertex(const Request& request, const Completions& completions, Rules rules, Cost budget,
                         std::int64_t work, Watch& watch) {
    return VertexSearch(request, completions, rules, budget).run(work, watch);
}

}  // namespace treepart
