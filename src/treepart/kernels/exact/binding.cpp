#include "common/python.hpp"
#include "exact/searches.hpp"
#include "exact/vertex_prices.hpp"

using namespace treepart;

namespace {

// A request and its tables, kept from one search to the next.
struct Brancher {
    Brancher(Request&& given, Cost most, std::int64_t cells, Rules chosen)
        : request(std::move(given)), completions(request, most, cells), budget(most), rules(chosen) {}

    Request request;
    Completions completions;
    Cost budget;
    Rules rules;
    bool priced = false;
};

template <auto search>
nb::tuple run(const Brancher& self, Cost budget, std::int64_t work, nb::handle should_stop) {
    if (!self.priced || budget < 0 || budget > self.budget)
        throw std::invalid_argument("a search needs prices, and a budget within the first one");
    Watch watch = watch_of(should_stop);
    Finding found =
        without_gil([&] { return search(self.request, self.completions, self.rules, budget, work, watch); });
    const nb::object groups = found.groups.empty() ? nb::none() : nb::cast(to_numpy(std::move(found.groups)));
    return nb::make_tuple(groups, found.finished, watch.work());
}

}  // namespace

NB_MODULE(_exact, module) {
    nb::class_<Brancher>(module, "Brancher")
        .def("__init__",
             [](Brancher* self, Input<Vertex> parents, Input<Weight> weights, Input<Cost> costs, Input<Weight> low,
                Input<Weight> high, Input<bool> required, Input<Group> pins, bool connected, Cost budget,
                std::int64_t cells, bool symmetry, bool memo, bool weight) {
                 const Forest forest = forest_of(parents, weights, costs);
                 without_gil([&] {
                     new (self) Brancher(Request(forest, view(low), view(high), view(required), view(pins), connected),
                                         budget, cells, {cells > 0, symmetry, memo, weight});
                 });
             })
        .def("price",
             [](Brancher& self, std::int64_t work, nb::handle should_stop) -> nb::object {
                 Watch watch = watch_of(should_stop);
                 self.priced = false;
                 self.priced =
                     without_gil([&] { return tune_prices(self.request, self.completions, self.budget, work, watch); });
                 if (!self.priced) return nb::none();
                 return nb::make_tuple(self.completions.least_cut(), watch.work());
             })
        .def("by_vertex", &run<search_by_vertex>)
        .def("by_edge", &run<search_by_edge>)
        .def("by_group", &run<search_by_group>);
}
