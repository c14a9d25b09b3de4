#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace treepart {

using Vertex = std::int32_t;
using Group = std::int32_t;
using Weight = std::int64_t;  // all weights together are at most 2^62
using Cost = std::int64_t;    // and so are all costs

template <class T>
using View = std::span<const T>;

// A forest numbered in preorder: the subtree of v is a run of vertices that starts at v.
struct Forest {
    View<Vertex> parents;  // -1 at a root
    View<Weight> weights;
    View<Cost> costs;  // of the edge to the parent; 0 at a root

    Vertex size() const { return static_cast<Vertex>(parents.size()); }
};

}  // namespace treepart

// Compiles a function once for each set of vector instructions; the loader picks the best at run time.
#if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12 && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
#define TREEPART_VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define TREEPART_VECTORISED
#endif

// Put before a short loop of fixed length, which GCC would otherwise unroll before it can vectorise it.
#if defined(__GNUC__) && !defined(__clang__)
#define TREEPART_KEEP_LOOP _Pragma("GCC unroll 1")
#else
#define TREEPART_KEEP_LOOP
#endif
