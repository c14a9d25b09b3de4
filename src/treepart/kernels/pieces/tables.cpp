#include "pieces/tables.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace treepart {
namespace {

// Entries stay within these, so two of them, or one and a price, add up without overflow.
constexpr std::int32_t lowest = -(1 << 28), highest = 1 << 29;
constexpr Size block_length = 2048;  // a join fills so many entries at a time, which stay in the cache

TREEPART_VECTORISED void relax(std::int32_t* into, const std::int32_t* from, std::int32_t added, Size count) {
    for (Size i = 0; i < count; ++i) into[i] = std::min(into[i], from[i] + added);
}

TREEPART_VECTORISED std::int32_t least_sum(const std::int32_t* a, const std::int32_t* b, Size count) {
    std::int32_t least = 2 * highest;
    for (Size i = 0; i < count; ++i) least = std::min(least, a[i] + b[i]);
    return least;
}

}  // namespace

Layout::Layout(const Forest& forest, Size cap, Watch& watch) : shapes(1), places{{0, 0, 0, -1}} {
    std::map<std::tuple<Shape::Kind, std::int32_t, std::int32_t, Weight, Cost>, std::int32_t> known;
    const auto add = [&](Shape::Kind kind, std::int32_t first, std::int32_t second, Vertex v) {
        Shape shape{kind, places[first].shape, places[second].shape};
        if (v >= 0) shape.own = forest.weights[v], shape.cost = forest.costs[v];
        const Shape &a = shapes[shape.first], &b = shapes[shape.second];
        shape.total = shape.own + a.total + b.total;
        if (kind != Shape::Kind::root)
            shape.length = static_cast<Size>(std::min<Weight>(shape.own + a.length + b.length - 2, cap)) + 1;
        const auto [entry, fresh] = known.try_emplace({kind, shape.first, shape.second, shape.own, shape.cost},
                                                      static_cast<std::int32_t>(shapes.size()));
        if (fresh) shapes.push_back(shape);
        places.push_back({entry->second, first, second, v});
        watch.spend(400);
        return static_cast<std::int32_t>(places.size()) - 1;
    };
    // Walking the preorder backwards, the places of a vertex's children are the top of a stack.
    std::vector<std::int32_t> stack;
    const auto join_children = [&](Vertex v) {
        auto children = stack.end();
        while (children != stack.begin() && forest.parents[places[children[-1]].vertex] == v) --children;
        std::sort(children, stack.end(), [&](std::int32_t a, std::int32_t b) {
            return std::tuple(shapes[places[a].shape].total, places[a].shape, a) <
                   std::tuple(shapes[places[b].shape].total, places[b].shape, b);
        });
        std::int32_t joined = 0;
        for (auto child = children; child != stack.end(); ++child)
            joined = joined == 0 ? *child : add(Shape::Kind::join, joined, *child, -1);
        stack.erase(children, stack.end());
        return joined;
    };
    for (Vertex v = forest.size(); v-- > 0;)
        stack.push_back(add(forest.parents[v] < 0 ? Shape::Kind::root : Shape::Kind::edge, join_children(v), 0, v));
    whole = join_children(-1);
}

std::int64_t Layout::cells() const {
    std::int64_t cells = 0;
    std::vector<bool> extended(shapes.size());
    for (const Shape& shape : shapes) {
        const bool extends = shape.kind == Shape::Kind::edge && shape.own > 0 && !extended[shape.first];
        if (extends) extended[shape.first] = true;
        cells += extends ? 2 * std::min<Weight>(shape.own, shape.length) : shape.length;
    }
    return cells;
}

std::int64_t Layout::work() const {
    std::int64_t work = 0;
    for (const Shape& shape : shapes)
        work += 100 + shape.length + std::int64_t{shapes[shape.first].length} * shapes[shape.second].length / 8;
    return work;
}

Tables::Tables(const Layout& layout, Prices prices, Watch& watch)
    : layout_(layout), prices_(prices), backward_prices_(prices.of_size.rbegin(), prices.of_size.rend()) {
    for (const Shape& shape : layout.shapes) {
        if (watch.spend(100 + shape.length)) return;
        if (shape.kind == Shape::Kind::nothing)
            slices_.push_back(keep({0}, 0));
        else
            slices_.push_back(shape.kind == Shape::Kind::join ? join(shape, watch) : top(shape));
    }
}

Tables::Slice Tables::keep(std::vector<std::int32_t> entries, Value base) {
    const std::int32_t least = *std::min_element(entries.begin(), entries.end());
    for (std::int32_t& entry : entries) entry = std::min(entry - least, highest);
    buffers_.push_back(std::move(entries));
    return {buffers_.size() - 1, buffers_.back().size(), base + least};
}

Tables::Slice Tables::join(const Shape& shape, Watch& watch) {
    std::int32_t few = shape.first, many = shape.second;
    if (layout_.shapes[few].length > layout_.shapes[many].length) std::swap(few, many);
    std::vector<std::int32_t> entries(shape.length, 2 * highest);
    const Size few_length = layout_.shapes[few].length, many_length = layout_.shapes[many].length;
    for (Size block = 0; block < shape.length && !watch.stopped(); block += block_length) {
        const Size block_end = std::min(block + block_length, shape.length);
        for (Size size = std::max(block + 1 - many_length, 0); size < std::min(few_length, block_end); ++size) {
            const Size end = std::min(block_end, size + many_length), count = end - std::max(block, size);
            relax(&entries[shape.length - end], of(many).last + 1 + size - end, of(few).last[-size], count);
            watch.spend(10 + count / 8);
        }
    }
    return keep(std::move(entries), of(few).base + of(many).base);
}

Tables::Slice Tables::top(const Shape& shape) {
    Slice below = slices_[shape.first];
    const Size own = static_cast<Size>(shape.own);
    const Size count = std::min(layout_.shapes[shape.first].length, prices_.cap() + 1 - own);
    const std::int32_t* entries = of(shape.first).last + 1 - count;
    Value closed =
        prices_.of_cost(shape.cost) + least_sum(entries, &backward_prices_[prices_.cap() + 1 - own - count], count);
    if (shape.kind == Shape::Kind::root) return keep({0}, below.base + closed);

    if (own == 0) closed = std::min<Value>(closed, entries[count - 1]);
    const auto last = static_cast<std::int32_t>(std::min<Value>(closed, highest));
    const auto extend = [&](std::vector<std::int32_t>& buffer) {
        buffer.resize(buffer.size() + own, highest);
        buffer.back() = last;
    };
    if (own > 0 && last >= lowest && below.end == buffers_[below.buffer].size()) {
        extend(buffers_[below.buffer]);
        below.end += own;
        return below;
    }
    std::vector<std::int32_t> copy(entries, entries + count);
    extend(copy);
    return keep(std::move(copy), below.base);
}

}  // namespace treepart
