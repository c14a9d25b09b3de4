#include <algorithm>
#include <numeric>
#include <optional>

#include "common/python.hpp"
#include "pieces/packing.hpp"

using namespace treepart;

namespace {

// A forest, its groups and its tables, kept from one budget to the next.
struct Cutter {
    Layout layout;
    std::vector<Window> windows;
    std::vector<Value> of_size;
    int shift = 0;
    Value fillings = 0;
    std::optional<Tables> tables;

    Prices prices() const { return {of_size, shift}; }

    void set_prices(Watch& watch) {
        std::vector<Size> sizes(prices().cap());
        std::iota(sizes.begin(), sizes.end(), 1);
        const Fillings dearest(windows, prices(), sizes, watch);
        fillings = dearest.total();
        dearest.lift(of_size);
        tables.emplace(layout, prices(), watch);
        if (watch.stopped()) tables.reset();
    }
};

void construct(Cutter* self, Input<Vertex> parents, Input<Weight> weights, Input<Cost> costs, Input<Weight> low,
               Input<Weight> high, Input<std::int64_t> counts) {
    std::vector<Window> windows;
    Size cap = 0;
    for (std::size_t index = 0; index < counts.size(); ++index) {
        windows.push_back(
            {static_cast<Size>(low(index)), static_cast<Size>(high(index)), static_cast<Group>(counts(index))});
        cap = std::max(cap, windows.back().high);
    }
    const Forest forest = forest_of(parents, weights, costs);
    Watch watch = watch_of();
    without_gil([&] {
        new (self) Cutter{Layout(forest, cap, watch), std::move(windows), std::vector<Value>(cap + 1), 0, 0, {}};
    });
}

nb::object price(Cutter& self, Input<Value> of_size, int shift, nb::handle should_stop) {
    if (of_size.size() != self.of_size.size()) throw std::invalid_argument("each size needs a price");
    std::ranges::copy(view(of_size), self.of_size.begin());
    self.shift = shift;
    Watch watch = watch_of(should_stop);
    without_gil([&] { self.set_prices(watch); });
    if (!self.tables) return nb::none();
    const Value least = self.tables->of(self.layout.places[self.layout.whole].shape)[0];
    return nb::make_tuple(least - self.fillings, watch.work());
}

nb::tuple search(const Cutter& self, Cost budget, bool memo, bool counting, bool lookahead, std::int64_t work,
                 nb::handle should_stop) {
    if (!self.tables) throw std::invalid_argument("a search needs prices");
    Watch watch = watch_of(should_stop);
    Packing packing;
    std::vector<Vertex> tops;
    without_gil([&] {
        const Prices prices = self.prices();
        const Grammar grammar(self.layout, *self.tables, prices, prices.of_cost(budget) + self.fillings, work / 2,
                              watch);
        if (grammar.finished())
            packing = pack(grammar, self.windows, prices, budget, {memo, counting, lookahead}, work, watch);
        if (packing.found) tops = grammar.tops(packing.derivation);
    });
    nb::object pieces = nb::none();
    if (packing.found)
        pieces = nb::make_tuple(to_numpy(std::move(tops)), to_numpy(std::move(packing.sizes)),
                                to_numpy(std::move(packing.groups)));
    return nb::make_tuple(pieces, packing.finished, watch.work());
}

}  // namespace

NB_MODULE(_pieces, module) {
    nb::class_<Cutter>(module, "Cutter")
        .def("__init__", &construct)
        .def_prop_ro("cells", [](const Cutter& self) { return self.layout.cells(); })
        .def_prop_ro("work", [](const Cutter& self) { return self.layout.work(); })
        .def("price", &price)
        .def("search", &search);
}
