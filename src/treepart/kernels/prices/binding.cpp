#include <nanobind/stl/optional.h>

#include <memory>

#include "common/python.hpp"
#include "prices/exact.hpp"
#include "prices/market.hpp"

using namespace treepart;

namespace {

constexpr std::int64_t slowness = 4;  // the kernels count in steps of about this many nanoseconds

// A forest at one grain, with its groups. The soft tables take memory only once they are used.
struct Tables {
    Plan plan;
    std::vector<Window> windows;
    std::unique_ptr<Market> market;
    std::int64_t spent;

    template <class Kernel>
    auto run(nb::handle should_stop, Kernel&& kernel) {
        Watch watch = watch_of(should_stop);
        auto result = without_gil([&] { return kernel(watch); });
        spent += slowness * watch.work();
        return result;
    }
};

std::vector<Window> windows_of(View<std::int64_t> low, View<std::int64_t> high, View<std::int64_t> groups) {
    if (low.empty() || low.size() != high.size() || low.size() != groups.size())
        throw std::invalid_argument("low, high and groups must have one entry for each window");
    std::vector<Window> windows;
    for (std::size_t i = 0; i < low.size(); ++i) {
        if (low[i] < 0 || low[i] > high[i]) throw std::invalid_argument("a window is empty");
        if (high[i] > Plan::longest_table) throw std::length_error("the grain is too fine for these groups");
        windows.push_back({static_cast<int>(low[i]), static_cast<int>(high[i]), groups[i]});
    }
    return windows;
}

void check_count(const Tables& tables, std::size_t prices) {
    if (prices != static_cast<std::size_t>(tables.plan.cap) + 1)
        throw std::invalid_argument("there must be one price for each size from 0 to the cap");
}

void check_exact(View<std::int64_t> prices) {
    const auto too_large = [](std::int64_t price) { return price < -largest_price || price > largest_price; };
    if (prices.empty() || prices[0] != 0 || std::ranges::any_of(prices, too_large))
        throw std::invalid_argument("prices must start with 0 and lie within 2^31 of it");
}

Output<double> as_doubles(View<float> counts) { return to_numpy(std::vector<double>(counts.begin(), counts.end())); }

}  // namespace

NB_MODULE(_prices, module) {
    nb::class_<Tables>(module, "Tables")
        .def("__init__",
             [](Tables* self, Input<Vertex> parents, Input<Weight> weights, Input<Cost> costs, Weight grain,
                Input<std::int64_t> low, Input<std::int64_t> high, Input<std::int64_t> groups) {
                 if (grain < 1) throw std::invalid_argument("the grain must be positive");
                 const Forest forest = forest_of(parents, weights, costs);
                 auto windows = windows_of(view(low), view(high), view(groups));
                 const int cap = std::max(std::ranges::max(windows, {}, &Window::high).high, 1);
                 Watch watch = watch_of();
                 Plan plan = without_gil([&] { return Plan(forest, grain, cap, watch); });
                 new (self) Tables{std::move(plan), std::move(windows), nullptr, slowness * watch.work()};
             })
        .def_prop_ro("cap", [](const Tables& self) { return self.plan.cap; })
        .def_prop_ro("runs", [](const Tables& self) { return self.plan.coarse.runs.size(); })
        .def_prop_ro("deficit", [](const Tables& self) { return self.plan.deficit; })
        .def_prop_ro("cells", [](const Tables& self) { return self.plan.cells; })
        .def_prop_ro(
            "round_work",
            [](const Tables& self) { return slowness * (self.plan.work + self.plan.cap * (60 + self.plan.cap / 8)); })
        .def_ro("spent", &Tables::spent)
        .def(
            "respond",
            [](Tables& self, Input<double> prices, double temperature, nb::handle should_stop) {
                check_count(self, prices.size());
                const Response response = self.run(should_stop, [&](Watch& watch) {
                    if (!self.market) self.market = std::make_unique<Market>(self.plan, self.windows);
                    return self.market->respond(view(prices), temperature, watch);
                });
                return nb::make_tuple(response.bound, response.tilt, as_doubles(response.supply),
                                      as_doubles(response.demand));
            },
            nb::arg(), nb::arg(), nb::arg().none())
        .def("draw",
             [](Tables& self, int cuts, std::uint64_t seed) {
                 if (!self.market) throw std::invalid_argument("no prices have been set");
                 Random random(seed);
                 auto pieces =
                     self.run(nb::none(), [&](Watch& watch) { return self.market->draw(cuts, random, watch); });
                 return nb::make_tuple(to_numpy(std::move(pieces.tops)), to_numpy(std::move(pieces.above)));
             })
        .def(
            "least_priced_cut",
            [](Tables& self, Input<std::int64_t> prices, int shift, nb::handle should_stop) {
                check_count(self, prices.size());
                check_exact(view(prices));
                if (shift < -62 || shift > 30) throw std::invalid_argument("the shift is out of range");
                return self.run(should_stop,
                                [&](Watch& watch) { return least_priced_cut(self.plan, view(prices), shift, watch); });
            },
            nb::arg(), nb::arg(), nb::arg().none());
    module.def("dearest_fillings", [](Input<std::int64_t> prices) {
        check_exact(view(prices));
        Watch watch = watch_of();
        return to_numpy(without_gil([&] { return dearest_fillings(view(prices), watch); }));
    });
}
