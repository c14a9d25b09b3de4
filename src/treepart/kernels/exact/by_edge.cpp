#include <limits>
#include <tuple>

#include "common/memo.hpp"
#include "exact/searches.hpp"
#include "exact/vertex_prices.hpp"

namespace treepart {
namespace {

constexpr Vertex most_vertices = 256;
constexpr Cost too_heavy = std::numeric_limits<Cost>::max();

// A piece while it grows. Pinned vertices do not count in `load`: their weight is taken off their group's limit.
struct Piece {
    Vertex end;  // where the subtree of its top ends
    Weight load = 0;
    Group pin = -1;
};

// The least cut into pieces that each fit some group, whether or not they fit together. Weights are rounded down.
class Knapsacks {
  public:
    Knapsacks(const Request& request, std::int64_t cells, Watch& watch)
        : steps_(request.steps), ends_(request.size()), closed_(request.size()), first_row_(request.size() + 1) {
        for (Vertex v = request.size(); v-- > 0;) {
            ends_[v] = std::max(ends_[v], v + 1);
            if (steps_[v].parent >= 0) ends_[steps_[v].parent] = std::max(ends_[steps_[v].parent], ends_[v]);
        }
        list_limits(request);
        // Vertices whose subtrees end together share rows, one for each vertex of the largest of those subtrees.
        std::vector<Vertex> first_top(request.size() + 1, -1);
        for (Vertex v = 0; v < request.size(); ++v)
            if (first_top[ends_[v]] < 0) {
                first_top[ends_[v]] = v;
                first_row_[ends_[v]] = rows_;
                rows_ += ends_[v] - v;
            }
        Weight highest = 0;
        for (const Limit& limit : limits_) highest = std::max(highest, limit.load);
        const auto most_buckets = std::max<std::int64_t>(cells / static_cast<std::int64_t>(rows_ * limits_.size()), 1);
        while (highest >> shift_ >= most_buckets) ++shift_;
        buckets_ = static_cast<std::size_t>(highest >> shift_) + 1;
        cells_.resize(limits_.size() * rows_ * buckets_);
        watch.spend(3 * static_cast<std::int64_t>(cells_.size()));

        for (Vertex v = request.size(); v-- > 0 && possible_;) {
            closed_[v] = rest(with({ends_[v]}, v), v + 1);
            possible_ = closed_[v] != too_heavy;
            for (Vertex end = ends_[v]; end <= request.size() && possible_; ++end)
                if (first_top[end] >= 0 && first_top[end] < v) fill_rows(end, v);
        }
    }

    bool possible() const { return possible_; }
    Vertex end_of(Vertex v) const { return ends_[v]; }
    Cost closed(Vertex v) const { return closed_[v]; }  // the least cut below v, if v tops a piece

    Piece with(Piece piece, Vertex v) const {
        if (steps_[v].pin >= 0) return {piece.end, piece.load, steps_[v].pin};
        return {piece.end, piece.load + steps_[v].weight, piece.pin};
    }
    // The least cost of the edges above the vertices from v to the piece's end, given that v's parent is in it.
    Cost rest(const Piece& piece, Vertex v) const {
        Cost least = too_heavy;
        for (std::size_t index = 0; index < limits_.size(); ++index) {
            const Limit& limit = limits_[index];
            if (piece.load <= limit.load && (piece.pin < 0 || piece.pin == limit.pinned))
                least = std::min(least, cells_[row(index, piece.end, v) + ((limit.load - piece.load) >> shift_)]);
        }
        return least;
    }

  private:
    struct Limit {
        Group pinned;
        Weight load;
    };

    void list_limits(const Request& request) {
        limits_.push_back({-1, -1});
        for (const Kind& kind : request.kinds) {
            if (kind.pinned < 0) {
                limits_[0].load = std::max(limits_[0].load, kind.high);
                continue;
            }
            limits_.push_back({kind.pinned, kind.high});
            for (Vertex v = 0; v < request.size(); ++v)
                if (steps_[v].pin == kind.pinned) limits_.back().load -= steps_[v].weight;
        }
    }
    std::size_t row(std::size_t limit, Vertex end, Vertex v) const {
        return (limit * rows_ + first_row_[end] + (end - v)) * buckets_;
    }
    void fill_rows(Vertex end, Vertex v) {
        const Step& step = steps_[v];
        const auto drop = static_cast<std::size_t>(step.pin >= 0 ? 0 : step.weight >> shift_);
        for (std::size_t index = 0; index < limits_.size(); ++index) {
            Cost* into = &cells_[row(index, end, v)];
            const Cost *cut = &cells_[row(index, end, ends_[v])], *kept = &cells_[row(index, end, v + 1)];
            for (std::size_t room = 0; room < buckets_; ++room) into[room] = step.cost + closed_[v] + cut[room];
            if (step.pin >= 0 && step.pin != limits_[index].pinned) continue;
            for (std::size_t room = drop; room < buckets_; ++room) into[room] = std::min(into[room], kept[room - drop]);
        }
    }

    const std::vector<Step>& steps_;
    std::vector<Vertex> ends_;
    std::vector<Cost> closed_;
    std::vector<std::size_t> first_row_;
    std::vector<Limit> limits_;
    std::size_t rows_ = 0, buckets_ = 0;
    int shift_ = 0;
    bool possible_ = true;
    std::vector<Cost> cells_;
};

// Recursion is safe here: it goes one level down for each of at most `most_vertices` vertices.
class EdgeSearch {
  public:
    EdgeSearch(const Request& request, Rules rules, Cost budget, std::int64_t work, Watch& watch)
        : request_(request),
          rules_(rules),
          budget_(budget),
          work_(work),
          watch_(watch),
          knapsacks_(request, rules.tables ? std::min<std::int64_t>(work / 50, 1 << 20) : 0, watch),
          pieces_(request.size()),
          tops_(request.size()) {}

    Finding run() {
        if (!knapsacks_.possible()) return {{}, true};
        Cost least = 0;
        for (Vertex root = 0; root < request_.size(); root = knapsacks_.end_of(root)) least += knapsacks_.closed(root);
        visit(0, least);
        return {std::move(groups_), !out_of_work() && !left_open_};
    }

  private:
    bool out_of_work() const { return watch_.stopped() || watch_.work() >= work_; }

    // Of equal leaves side by side, those that are cut off come first.
    bool follows_kept_twin(Vertex v) const {
        const Step &a = request_.steps[v - 1], &b = request_.steps[v];
        return rules_.symmetry && !b.own_bit && a.parent == b.parent && a.pin == b.pin && a.weight == b.weight &&
               a.cost == b.cost && tops_[v - 1] != v - 1;
    }

    // `least` is the cost so far plus the knapsacks' bound on the rest.
    void visit(Vertex v, Cost least) {
        watch_.spend(50);
        if (least > budget_ || out_of_work()) return;
        if (v == request_.size()) return pack(least);
        const Step& step = request_.steps[v];
        if (step.parent < 0) return start_piece(v, least);

        const Vertex top = tops_[step.parent];
        const Piece piece = pieces_[top], grown = knapsacks_.with(piece, v);
        least -= knapsacks_.rest(piece, v);
        const Cost if_cut = step.cost + knapsacks_.closed(v) + knapsacks_.rest(piece, knapsacks_.end_of(v));
        const Cost if_kept = piece.pin >= 0 && piece.pin != grown.pin ? too_heavy : knapsacks_.rest(grown, v + 1);
        for (const bool cut : {if_cut < if_kept, if_cut >= if_kept}) {
            if (cut && !follows_kept_twin(v)) start_piece(v, least + if_cut);
            if (cut || if_kept == too_heavy) continue;
            pieces_[tops_[v] = top] = grown;
            visit(v + 1, least + if_kept);
            pieces_[top] = piece;
        }
    }

    void start_piece(Vertex v, Cost least) {
        pieces_[tops_[v] = v] = knapsacks_.with({knapsacks_.end_of(v)}, v);
        visit(v + 1, least);
    }

    void pack(Cost cut) {
        std::vector<Weight> weight_of(request_.size());
        std::vector<Vertex> order;
        for (Vertex v = 0; v < request_.size(); ++v) {
            weight_of[tops_[v]] += request_.steps[v].weight;
            if (tops_[v] == v) order.push_back(v);
        }
        std::ranges::sort(order, std::greater{}, [&](Vertex v) { return std::tuple(pieces_[v].pin, weight_of[v], v); });
        std::vector<Weight> weights;
        std::vector<Group> pins;
        for (const Vertex top : order) {
            weights.push_back(weight_of[top]), pins.push_back(pieces_[top].pin);
            memo_.add_wide(weight_of[top]), memo_.add(pieces_[top].pin);
        }
        watch_.spend(100 * std::int64_t{request_.size()});
        if (memo_.met(cut) && rules_.memo) return;

        const Finding packing = pack_items(request_.of_items(weights, pins));
        left_open_ |= !packing.finished;
        if (packing.groups.empty()) return;
        groups_.resize(request_.size());
        for (std::size_t item = 0; item < order.size(); ++item) groups_[order[item]] = packing.groups[item];
        for (Vertex v = 0; v < request_.size(); ++v) groups_[v] = groups_[tops_[v]];
        budget_ = cut - 1;
    }

    // Most packings are easy, so the effort starts small.
    Finding pack_items(const Request& items) {
        for (std::int64_t work = 50'000;; work *= 8) {
            Completions completions(items, 0,
                                    rules_.tables && work > 50'000 ? std::min<std::int64_t>(work / 100, 1 << 22) : 0);
            const auto after = [&](std::int64_t more) { return std::min(watch_.work() + more, work_); };
            if (!tune_prices(items, completions, 0, work > 1'000'000 ? after(work) : 0, watch_)) return {};
            for (const auto search : {search_by_vertex, search_by_group}) {
                Finding finding = search(items, completions, rules_, 0, after(work / 2), watch_);
                if (finding.finished) return finding;
            }
            if (out_of_work() || work > work_ / 32) return {};
        }
    }

    const Request& request_;
    Rules rules_;
    Cost budget_;
    std::int64_t work_;
    Watch& watch_;
    Knapsacks knapsacks_;
    std::vector<Piece> pieces_;  // by top vertex
    std::vector<Vertex> tops_;
    std::vector<Group> groups_;
    bool left_open_ = false;  // whether some packing was too hard
    Memo memo_;
};

}  // namespace

Finding search_by_edge(const Request& request, const Completions&, Rules rules, Cost budget, std::int64_t work,
                       Watch& watch) {
    if (request.size() > most_vertices || request.connected) return {};
    return EdgeSearch(request, rules, budget, work, watch).run();
}

}  // namespace treepart
