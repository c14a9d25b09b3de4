#include "pieces/packing.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "common/memo.hpp"
#include "pieces/supplies.hpp"

namespace treepart {
namespace {

// Derives the pieces from left to right. Each either starts a group or joins a waiting one, which then is finished or
// waits for another piece. Pieces of weight 1 are only counted, since they can fill any gap.
class Packer {
  public:
    Packer(const Grammar& grammar, View<Window> windows, Prices prices, Cost budget, Shortcuts shortcuts, Watch& watch)
        : grammar_(grammar),
          windows_(windows),
          prices_(prices),
          budget_(budget),
          shortcuts_(shortcuts),
          watch_(watch),
          moves_(grammar, prices, watch),
          fillings_(windows, prices, moves_.sizes(), watch) {
        Group first = 0;
        for (const Window& window : windows) {
            unstarted_.push_back(window.count);
            first_group_.push_back(std::exchange(first, first + window.count));
            if (window.low > 0) least_low_ = std::min(least_low_, window.low), needy_ += window.count;
        }
    }

    Packing run(std::int64_t work) {
        const Value gap = prices_.of_cost(budget_) - moves_.least() + fillings_.total();
        if (gap >= 0 && shortcuts_.lookahead) supplies_.emplace(grammar_, moves_, fillings_, prices_, gap, watch_);
        if (gap >= 0 && !watch_.stopped()) enter({0, gap, 0, push(grammar_.start(), 0)});
        while (!frames_.empty() && !found_) {
            if (watch_.spend(50) || watch_.work() >= work) return {};
            advance();
        }
        Packing packing{!watch_.stopped(), found_, {}, {}, {}};
        for (const Frame& frame : frames_) {
            const Symbol symbol = links_[frame.node.stack].symbol;
            if (grammar_.is_piece(symbol)) {
                packing.sizes.push_back(symbol);
                packing.groups.push_back(options_[frame.next - 1].before.group);
            } else {
                packing.derivation.push_back(moves_.of(symbol)[frame.next - 1].rule);
            }
        }
        return packing;
    }

  private:
    // The symbols still to be derived are a stack of links. Link 0 is its bottom.
    struct Link {
        Symbol symbol;
        std::int32_t below;
        Value credit;  // of this symbol and those below it
    };
    struct Node {
        Cost cost;
        Value gap;     // the excess that is still allowed
        Weight units;  // pieces of weight 1 so far, less those that the finished groups need
        std::int32_t stack;
    };
    struct Waiting {
        Size room;
        std::int32_t window;
        Group group;

        auto operator<=>(const Waiting&) const = default;
    };
    // A place for a piece.
    struct Option {
        Value excess;
        Waiting before;
        bool starts, finishes;
    };
    // A node whose top symbol is being tried: by its moves or, for a piece, by the options from `first` on.
    struct Frame {
        Node node;
        std::size_t first, next, links;
    };

    std::int32_t push(Symbol symbol, std::int32_t below) {
        if (symbol == 0) return below;
        links_.push_back({symbol, below, links_[below].credit + moves_.credit(symbol)});
        return static_cast<std::int32_t>(links_.size()) - 1;
    }

    // How many more pieces the budget can cut than the groups need at the least.
    Weight extra_pieces(const Node& node) const {
        const Value credit = prices_.of_cost(budget_ - node.cost) + links_[node.stack].credit;
        const Weight by_units = node.units > 0 ? std::min<Weight>(node.units / least_low_, needy_) : node.units;
        return credit < 0 ? -1 : credit / moves_.cheapest() - std::ssize(waiting_) - needy_ + by_units;
    }

    bool is_on_offer(const Node& node, Size size, Value gap) const {
        for (std::int32_t link = node.stack; link != 0; link = links_[link].below)
            if (supplies_->excess(links_[link].symbol, size) <= gap) return true;
        return false;
    }

    // Whether the heaviest piece that each waiting group still needs can come, with at most `extra` others.
    bool can_be_supplied(const Node& node, Weight extra) {
        Value gap = node.gap;
        return std::ranges::all_of(waiting_, [&](const Waiting& group) {
            const Weight need = group.room - windows_[group.window].spare() - std::max<Weight>(node.units, 0);
            const auto suitors = supplies_->suitors(group.window, group.room, watch_);
            const auto best = std::ranges::find_if(suitors, [&](const Supplies::Suitor& suitor) {
                return suitor.excess > gap ||
                       (suitor.size * (extra + 1) >= need && is_on_offer(node, suitor.size, gap - suitor.excess));
            });
            watch_.spend(30 + 8 * (best - suitors.begin()));
            return best != suitors.end() && (gap -= best->excess) >= 0;
        });
    }

    bool is_complete(const Node& node) const {
        Weight units = node.units;
        for (std::size_t window = 0; window < windows_.size(); ++window)
            units -= Weight{unstarted_[window]} * windows_[window].low;
        return waiting_.empty() && units >= 0;
    }

    bool met_before(const Node& node) {
        memo_.add_wide(node.units);
        for (const std::int32_t count : unstarted_) memo_.add(count);
        for (std::int32_t link = node.stack; link >= 0; link = links_[link].below) memo_.add(links_[link].symbol);
        for (const Waiting& group : waiting_) memo_.add(group.window * (grammar_.cap() + 1) + group.room);
        watch_.spend(400 + 5 * std::ssize(unstarted_));
        return memo_.met(node.cost);
    }

    void enter(const Node& node) {
        if (node.stack == 0) {
            found_ = is_complete(node);
            return;
        }
        const Weight extra =
            shortcuts_.counting ? std::min<Weight>(extra_pieces(node), grammar_.cap()) : grammar_.cap();
        if (extra < 0) return;
        if (const Symbol symbol = links_[node.stack].symbol; grammar_.is_piece(symbol)) {
            frames_.push_back({node, options_.size(), options_.size(), links_.size()});
            list_options(symbol, node.gap);
        } else if (!(supplies_ && !can_be_supplied(node, extra)) && !(shortcuts_.memo && met_before(node))) {
            frames_.push_back({node, 0, 0, links_.size()});
        }
    }

    void list_options(Size size, Value gap) {
        if (size == 1) return options_.push_back({0, {0, 0, -1}, false, false});
        const std::size_t first = options_.size();
        const auto consider = [&](const Waiting& group, bool starts) {
            const auto [room, window, _] = group;
            if (size > room) return;
            const Value before = starts ? fillings_.any(window, room) : fillings_.by_more(window, room);
            for (const bool finishes : {true, false}) {
                const Value after =
                    finishes ? fillings_.by_units(window, room - size) : fillings_.by_more(window, room - size);
                const Option option{before - prices_.of_size[size] - after, group, starts, finishes};
                if (option.excess > gap) continue;
                const auto listed = std::ranges::subrange(options_.begin() + first, options_.end());
                options_.insert(std::ranges::upper_bound(listed, option.excess, {}, &Option::excess), option);
            }
        };
        const Waiting* last = nullptr;
        for (const Waiting& group : waiting_) {
            if (!last || last->room != group.room || last->window != group.window) consider(group, false);
            last = &group;
        }
        for (std::int32_t window = 0; window < std::ssize(windows_); ++window)
            if (unstarted_[window] > 0)
                consider({windows_[window].high, window, first_group_[window] + unstarted_[window] - 1}, true);
        watch_.spend(25 * (std::ssize(waiting_) + std::ssize(windows_)));
    }

    void set_waiting(const Waiting& group, bool waits) {
        const auto place = std::ranges::lower_bound(waiting_, group);
        waits ? waiting_.insert(place, group) : waiting_.erase(place);
    }

    // Puts a piece in its group, or takes it out again.
    void place(Size size, const Option& option, bool in) {
        const Waiting& before = option.before;
        if (option.starts) {
            unstarted_[before.window] += in ? -1 : 1;
            if (windows_[before.window].low > 0) needy_ += in ? -1 : 1;
        } else {
            set_waiting(before, !in);
        }
        if (!option.finishes) set_waiting({before.room - size, before.window, before.group}, in);
    }

    void advance() {
        Frame& frame = frames_.back();
        links_.resize(frame.links);
        Node node = frame.node;
        const Symbol symbol = links_[node.stack].symbol;
        node.stack = links_[node.stack].below;
        grammar_.is_piece(symbol) ? try_next_option(frame, node, symbol) : try_next_move(frame, node, symbol);
    }

    void try_next_move(Frame& frame, Node node, Symbol symbol) {
        const View<Move> moves = moves_.of(symbol);
        if (frame.next == moves.size() || moves[frame.next].excess > node.gap) return frames_.pop_back();
        const Move& move = moves[frame.next++];
        if (move.rule.cost > budget_ - node.cost) return;
        node.cost += move.rule.cost;
        node.gap -= move.excess;
        node.stack = push(move.rule.left, push(move.rule.right, node.stack));
        enter(node);
    }

    void try_next_option(Frame& frame, Node node, Size size) {
        if (size > 1 && frame.next > frame.first) place(size, options_[frame.next - 1], false);
        if (frame.next == options_.size()) {
            options_.resize(frame.first);
            return frames_.pop_back();
        }
        const Option& option = options_[frame.next++];
        size > 1 ? place(size, option, true) : void(++node.units);
        node.gap -= option.excess;
        if (option.finishes)
            node.units -= std::max(option.before.room - size - windows_[option.before.window].spare(), 0);
        enter(node);
    }

    const Grammar& grammar_;
    View<Window> windows_;
    Prices prices_;
    Cost budget_;
    Shortcuts shortcuts_;
    Watch& watch_;
    Moves moves_;
    Fillings fillings_;
    std::optional<Supplies> supplies_;
    std::vector<std::int32_t> unstarted_, first_group_;  // for each window
    Weight needy_ = 0;                                   // unstarted groups that may not stay empty
    Size least_low_ = std::numeric_limits<Size>::max();  // and the least that one of them must weigh
    std::vector<Waiting> waiting_;                       // sorted
    std::vector<Link> links_{{0, -1, 0}};
    std::vector<Option> options_;
    std::vector<Frame> frames_;
    Memo memo_;
    bool found_ = false;
};

}  // namespace

Packing pack(const Grammar& grammar, View<Window> windows, Prices prices, Cost budget, Shortcuts shortcuts,
             std::int64_t work, Watch& watch) {
    if (grammar.start() == Grammar::none) return {true, false, {}, {}, {}};
    return Packer(grammar, windows, prices, budget, shortcuts, watch).run(work);
}

}  // namespace treepart
