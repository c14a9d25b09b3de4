#include "common/python.hpp"
#include "split/first_pass.hpp"
#include "split/regroup.hpp"
#include "split/two_way.hpp"

using namespace treepart;

namespace {

// The arrays of a Python `Instance`, which keeps them alive.
Rules rules_of(nb::handle instance) {
    const auto array = [&]<class T>(const char* name, T) { return nb::cast<Input<T>>(instance.attr(name), false); };
    const Forest forest = forest_of(array("parents", Vertex{}), array("weights", Weight{}), array("costs", Cost{}));
    const View<Group> pins = instance.attr("pins").is_none() ? View<Group>() : view(array("pins", Group{}));
    return {forest, view(array("low", Weight{})), view(array("high", Weight{})), view(array("required", bool{})), pins};
}

nb::tuple groups_and_bound(TwoWay&& found) {
    return nb::make_tuple(found.groups.empty() ? nb::none() : nb::cast(to_numpy(std::move(found.groups))), found.bound);
}

}  // namespace

NB_MODULE(_split, module) {
    module.def("split", [](nb::handle instance, std::uint64_t seed, int threads) {
        const Rules rules = rules_of(instance);
        Watch watch = watch_of();
        return to_numpy(without_gil([&] { return split_forest(rules, seed, threads, watch); }));
    });
    module.def("regroup", [](nb::handle instance, Input<Group> groups, std::int64_t work, Cost enough, double heat,
                             std::uint64_t seed, nb::callable should_stop) {
        const Rules rules = rules_of(instance);
        Watch watch = watch_of(should_stop);
        return to_numpy(without_gil([&] { return regroup(rules, view(groups), {work, enough, heat}, seed, watch); }));
    });
    module.def("two_way_lookup", [](nb::handle instance, Cost ceiling, std::int64_t work, std::uint64_t seed,
                                    nb::callable should_stop) {
        const Rules rules = rules_of(instance);
        Watch watch = watch_of(should_stop);
        return groups_and_bound(without_gil([&] { return two_way_lookup(rules, ceiling, work, seed, watch); }));
    });
    module.def("two_way_table", [](nb::handle instance, Cost ceiling, std::size_t most_cells, std::uint64_t seed,
                                   nb::callable should_stop) {
        const Rules rules = rules_of(instance);
        Watch watch = watch_of(should_stop);
        return groups_and_bound(without_gil([&] { return two_way_table(rules, ceiling, most_cells, seed, watch); }));
    });
}
