// Help with arrays that have an entry for each vertex. On millions of vertices, a kernel would otherwise spend most of
// its time on page faults and on waiting for scattered addresses.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace treepart {

// Starts to fetch a value that will soon be used.
template <class T>
void prefetch([[maybe_unused]] const T& value) {
#ifdef __GNUC__
    __builtin_prefetch(&value);
#endif
}

// Makes room for `count` values, on huge pages if it can. Where the vector has to grow, its values are dropped.
template <class T>
std::vector<T>& with_room(std::vector<T>& values, std::size_t count) {
    if (count <= values.capacity()) return values;
    values = std::vector<T>();
    values.reserve(count);
#ifdef MADV_HUGEPAGE
    constexpr std::uintptr_t huge_page = 2 << 20;
    const auto start = reinterpret_cast<std::uintptr_t>(values.data());
    const std::uintptr_t first = (start + huge_page - 1) / huge_page * huge_page, end = start + count * sizeof(T);
    if (first + huge_page <= end) madvise(reinterpret_cast<void*>(first), end - first, MADV_HUGEPAGE);  // only a hint
#endif
    return values;
}

template <class T>
std::vector<T> zeroed(std::size_t count) {
    std::vector<T> values;
    with_room(values, count).resize(count);
    return values;
}

}  // namespace treepart
