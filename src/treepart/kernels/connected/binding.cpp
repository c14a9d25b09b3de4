#include "common/python.hpp"
#include "connected/carve.hpp"
#include "connected/greedy.hpp"
#include "connected/slopes.hpp"

using namespace treepart;

namespace {

template <auto cut>
nb::tuple cut_at_limit(Input<Vertex> parents, Input<Weight> weights, Weight limit) {
    Watch watch = watch_of();
    Pieces pieces = without_gil([&] { return cut(view(parents), view(weights), limit, watch); });
    return nb::make_tuple(to_numpy(std::move(pieces.tops)), pieces.same_from, pieces.same_to);
}

// `kinds` holds low, high, least and most for each kind in turn.
nb::tuple carve_forest(Input<Vertex> parents, Input<Weight> weights, Input<Cost> costs, Input<std::int64_t> kinds,
                       Input<std::int32_t> tags, Input<std::int64_t> allowed, Cost ceiling, std::size_t width,
                       std::int64_t work, nb::handle should_stop) {
    Carving carving{forest_of(parents, weights, costs), {}, view(tags), view(allowed), ceiling};
    for (std::size_t at = 0; at + 3 < kinds.size(); at += 4)
        carving.kinds.push_back({kinds(at), kinds(at + 1), kinds(at + 2), kinds(at + 3)});
    Watch watch = watch_of(should_stop);
    Carved carved = without_gil([&] { return carve(carving, {width, work}, watch); });
    const nb::object found = carved.found ? nb::cast(to_numpy(std::move(carved.kinds))) : nb::none();
    return nb::make_tuple(found, carved.cost, carved.thinned, carved.finished, watch.work());
}

}  // namespace

NB_MODULE(_connected, module) {
    module.def("cut_under_cap", cut_at_limit<cut_under_cap>);
    module.def("cut_above_floor", cut_at_limit<cut_above_floor>);
    module.def(
        "cut_to_fit", [](Input<Vertex> parents, Input<Weight> weights, Input<Weight> caps, Input<Weight> enough) {
            Watch watch = watch_of();
            return to_numpy(
                without_gil([&] { return cut_to_fit(view(parents), view(weights), view(caps), view(enough), watch); }));
        });
    module.def("span_pins", [](Input<Vertex> parents, Input<Group> pins) {
        Spans spans = without_gil([&] { return span_pins(view(parents), view(pins)); });
        return nb::make_tuple(to_numpy(std::move(spans.owners)), spans.stuck, spans.crossed);
    });
    module.def("shed_by_slopes",
               [](Input<Vertex> parents, Input<Weight> weights, Input<Cost> costs, Weight cap, bool fractional) {
                   const Forest forest = forest_of(parents, weights, costs);
                   Watch watch = watch_of();
                   Shed shed = without_gil([&] { return shed_by_slopes(forest, cap, fractional, watch); });
                   return nb::make_tuple(to_numpy(std::move(shed.tops)), shed.cost, watch.work());
               });
    module.def("carve", carve_forest);
}
