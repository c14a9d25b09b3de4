// What every binding needs to pass arrays and interruptions between Python and a kernel.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <stdexcept>

#include "common/types.hpp"
#include "common/watch.hpp"

namespace treepart {

namespace nb = nanobind;

template <class T>
using Input = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
template <class T>
using Output = nb::ndarray<nb::numpy, T, nb::ndim<1>>;

template <class T>
View<T> view(const Input<T>& array) {
    return {array.data(), array.size()};
}

// Hands a vector's memory to NumPy without a copy.
template <class T>
Output<T> to_numpy(std::vector<T>&& values) {
    auto* kept = new std::vector<T>(std::move(values));
    nb::capsule owner(kept, [](void* pointer) noexcept { delete static_cast<std::vector<T>*>(pointer); });
    return Output<T>(kept->data(), {kept->size()}, owner);
}

inline Forest forest_of(const Input<Vertex>& parents, const Input<Weight>& weights, const Input<Cost>& costs) {
    if (weights.size() != parents.size() || costs.size() != parents.size())
        throw std::invalid_argument("parents, weights and costs differ in length");
    return {view(parents), view(weights), view(costs)};
}

// A watch that raises KeyboardInterrupt on Ctrl-C, and stops once `should_stop()` is true (never, for None).
inline Watch watch_of(nb::handle should_stop = nb::none()) {
    return Watch([should_stop] {
        nb::gil_scoped_acquire held;
        if (PyErr_CheckSignals() != 0) throw nb::python_error();
        return !should_stop.is_none() && nb::cast<bool>(should_stop());
    });
}

template <class Kernel>
auto without_gil(Kernel&& kernel) {
    nb::gil_scoped_release released;
    return kernel();
}

}  // namespace treepart
