#include "split/two_way.hpp"

#include <stdexcept>

#include "split/lookup.hpp"
#include "split/outline.hpp"

namespace treepart {
namespace {

// The whole forest as a part, where each colour is the group of that number.
struct Whole {
    explicit Whole(const Rules& rules) : nodes(rules.forest.size()), part(rules.forest) {
        if (rules.parts() != 2) throw std::invalid_argument("there must be two groups");
        for (Vertex v = 0; v < rules.forest.size(); ++v) nodes[v] = {v, rules.forest.parents[v]};
        part.measure(nodes);
        for (Group pin : rules.pins) part.pins.push_back(pin < 0 ? unpinned : static_cast<Colour>(pin));
        window.low = window.ideal = std::max(rules.low[1], part.total() - rules.high[0]);
        window.high = std::min(rules.high[1], part.total() - rules.low[0]);
        colouring.clear(part);
    }
    TwoWay answer() const { return {{colouring.colours.begin(), colouring.colours.end()}, colouring.cut}; }

    std::vector<Node> nodes;
    Part part;
    Window window{};
    Colouring colouring;
};

}  // namespace

TwoWay two_way_lookup(const Rules& rules, Cost ceiling, std::int64_t work, std::uint64_t seed, Watch& watch) {
    constexpr std::size_t most_roots = 24;
    constexpr int most_flips = 12;
    Whole whole(rules);
    if (!rules.equal_costs || !rules.pins.empty())
        throw std::invalid_argument("the lookup needs equal costs and no pins");
    if (whole.window.low > whole.window.high) return {{}, ceiling + 1};
    if (whole.part.roots.size() > most_roots) return {};
    Random random(seed);
    Lookup lookup(whole.part, random, watch);
    lookup.index();
    const Goal no_penalty;
    // With no floor under the scores and no end to the tolerance, the search stops at its first find and not before.
    constexpr double endless = 1e300;
    const Lookup::Query query{whole.colouring, no_penalty, {&whole.window, 1}, whole.part.roots, {}, 0, endless, true};
    Lookup::Find find{endless};
    for (int flips = 0;; ++flips) {
        const Cost cut = flips * rules.least_cost;
        if (cut > ceiling || flips > most_flips) return {{}, std::min(cut, ceiling + 1)};
        const bool complete = lookup.search(query, flips, work - watch.work(), find);
        if (find.window) break;
        if (!complete) return {{}, cut};
        if (flips == whole.part.size() - std::ssize(whole.part.roots)) return {{}, ceiling + 1};
    }
    lookup.apply(find, whole.colouring);
    return whole.answer();
}

TwoWay two_way_table(const Rules& rules, Cost ceiling, std::size_t most_cells, std::uint64_t seed, Watch& watch) {
    Whole whole(rules);
    if (whole.part.total() > Weight{1} << 28) throw std::invalid_argument("the weights are too large for a table");
    Random random(seed);
    Outline outline(whole.part, watch);
    outline.draw(1);
    const auto cheapest = [&](View<Cost> cuts) {
        Vertex best = -1;
        for (Weight units = whole.window.low; units <= whole.window.high; ++units)
            if (cuts[units] != unreachable && (best < 0 || cuts[units] < cuts[best])) best = static_cast<Vertex>(units);
        return best;
    };
    if (!colour_by_table(outline.skeleton, ceiling, cheapest, random, watch, most_cells))
        return {{}, watch.stopped() ? 0 : ceiling + 1};
    outline.read(whole.colouring);
    return whole.answer();
}

}  // namespace treepart
