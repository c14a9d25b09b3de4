#include "common/python.hpp"
#include "shape/shape.hpp"

using namespace treepart;

NB_MODULE(_shape, module) {
    module.def("preorder", [](Input<Vertex> parents) {
        Watch watch = watch_of();
        auto found = without_gil([&] { return preorder(view(parents), watch); });
        return nb::make_tuple(to_numpy(std::move(found.order)), to_numpy(std::move(found.parents)), found.on_cycle);
    });
    module.def("root_edges", [](Vertex count, Input<Vertex> tails, Input<Vertex> heads, Input<Vertex> roots) {
        Watch watch = watch_of();
        auto found = without_gil([&] { return root_edges(count, view(tails), view(heads), view(roots), watch); });
        return nb::make_tuple(to_numpy(std::move(found.parents)), to_numpy(std::move(found.edges)), found.closing_edge);
    });
    module.def("subtree_totals", [](Input<Vertex> parents, Input<std::int64_t> values) {
        return to_numpy(without_gil([&] { return subtree_totals(view(parents), view(values)); }));
    });
    module.def("number_pieces", [](Input<Vertex> parents, Input<bool> starts) {
        return to_numpy(without_gil([&] { return number_pieces(view(parents), view(starts)); }));
    });
}
