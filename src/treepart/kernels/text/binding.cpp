#include "common/python.hpp"
#include "text/cells.hpp"
#include "text/newick.hpp"

using namespace treepart;

namespace {

using Pool = Input<std::uint8_t>;
using Indices = Input<std::int32_t>;

std::string_view text_of(const nb::bytes& data) {
    if (data.size() > 2'100'000'000) throw std::invalid_argument("the text is too long for 32-bit offsets");
    return {data.c_str(), data.size()};
}

}  // namespace

NB_MODULE(_text, module) {
    module.def("split_cells", [](nb::bytes data, int delimiter) {
        Watch watch = watch_of();
        const auto text = text_of(data);
        auto found = without_gil([&] { return split_cells(text, static_cast<char>(delimiter), watch); });
        return nb::make_tuple(to_numpy(std::move(found.texts.pool)), to_numpy(std::move(found.texts.offsets)),
                              to_numpy(std::move(found.starts)), to_numpy(std::move(found.lines)), found.unclosed_line);
    });
    module.def("scan_newick", [](nb::bytes data, std::size_t start, std::int32_t max_depth, Vertex max_vertices) {
        Watch watch = watch_of();
        const auto text = text_of(data);
        auto found = without_gil([&] { return scan_newick(text, start, max_depth, max_vertices, watch); });
        return nb::make_tuple(to_numpy(std::move(found.texts.pool)), to_numpy(std::move(found.texts.offsets)),
                              to_numpy(std::move(found.parents)), to_numpy(std::move(found.own)), found.end,
                              found.fault);
    });
    module.def("number_texts", [](Pool pool, Indices offsets, Indices picks) {
        Watch watch = watch_of();
        auto found = without_gil([&] { return number_texts({view(pool), view(offsets)}, view(picks), watch); });
        return nb::make_tuple(to_numpy(std::move(found.numbers)), to_numpy(std::move(found.firsts)));
    });
    module.def("to_integers", [](Pool pool, Indices offsets, Indices picks) {
        Watch watch = watch_of();
        return to_numpy(without_gil([&] { return to_integers({view(pool), view(offsets)}, view(picks), watch); }));
    });
    module.def("to_decimals", [](Pool pool, Indices offsets, Indices picks) {
        Watch watch = watch_of();
        return to_numpy(without_gil([&] { return to_decimals({view(pool), view(offsets)}, view(picks), watch); }));
    });
    module.def("to_strings", [](Pool pool, Indices offsets, Indices picks) {
        Watch watch = watch_of();
        const TextsView texts{view(pool), view(offsets)};
        nb::list strings;
        for (auto left = view(picks); !left.empty(); left = left.subspan(1)) {
            if (left.size() % batch_size == 0) texts.warm(left.first(batch_size));
            const auto text = texts[left.front()];
            PyObject* string = PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
            if (string == nullptr) throw nb::python_error();
            strings.append(nb::steal(string));
            watch.spend(50);
        }
        return strings;
    });
}
