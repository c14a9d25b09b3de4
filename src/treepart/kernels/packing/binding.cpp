#include "common/python.hpp"
#include "packing/packing.hpp"

using namespace treepart;

NB_MODULE(_packing, module) {
    module.def("best_fit", [](Input<Weight> items, Input<Weight> rooms, Weight cap) {
        Watch watch = watch_of();
        return to_numpy(without_gil([&] { return best_fit(view(items), view(rooms), cap, watch); }));
    });
    module.def("pack_greedily", [](Input<Weight> items, Input<Weight> targets) {
        Watch watch = watch_of();
        return to_numpy(without_gil([&] { return pack_greedily(view(items), view(targets), watch); }));
    });
}
