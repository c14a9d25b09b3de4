// For each part of the forest and each weight of its open piece, the least of cut + prices of the closed pieces.
#pragma once

#include "common/types.hpp"
#include "common/watch.hpp"

namespace treepart {

using Size = std::int32_t;   // the weight of a piece
using Value = std::int64_t;  // a cost in the unit of the prices

struct Prices {
    static constexpr Value limit = Value{1} << 28;  // no price is further from 0

    View<Value> of_size;  // up to the largest piece
    int shift;            // costs are multiplied by 2 to this power, and then are within the limit too

    Value of_cost(Cost cost) const { return shift >= 0 ? cost << shift : cost >> -shift; }
    Size cap() const { return static_cast<Size>(of_size.size()) - 1; }
};

// A part of the forest. Parts of the same shape are one Shape, and inputs come before the shapes that use them.
struct Shape {
    enum class Kind : std::uint8_t {
        nothing,
        join,  // `first` and `second` side by side
        edge,  // a vertex above `first`, with the edge to its parent
        root,  // a vertex above `first`, where the piece must end
    };
    Kind kind = Kind::nothing;
    std::int32_t first = 0, second = 0;
    Weight own = 0;  // of the vertex
    Cost cost = 0;
    Weight total = 0;
    Size length = 1;  // the open piece weighs less than this
};

// Where a shape occurs.
struct Place {
    std::int32_t shape;
    std::int32_t first, second;  // places
    Vertex vertex;
};

struct Layout {
    Layout(const Forest& forest, Size cap, Watch& watch);

    std::int64_t cells() const;  // about what the tables take
    std::int64_t work() const;   // and what filling them takes

    std::vector<Shape> shapes;
    std::vector<Place> places;
    std::int32_t whole = 0;  // the place of the whole forest
};

class Tables {
  public:
    // Entries that are far above the least of their table are lowered, so each is a lower bound.
    struct Table {
        const std::int32_t* last;  // entries run backwards, which lets an edge extend the table below it
        Value base;

        Value operator[](Size size) const { return base + last[-size]; }
    };

    // They are of no use if the watch has stopped.
    Tables(const Layout& layout, Prices prices, Watch& watch);

    Table of(std::int32_t shape) const {
        const Slice& slice = slices_[shape];
        return {buffers_[slice.buffer].data() + slice.end - 1, slice.base};
    }

  private:
    struct Slice {
        std::size_t buffer, end;
        Value base;
    };

    Slice join(const Shape& shape, Watch& watch);
    Slice top(const Shape& shape);
    Slice keep(std::vector<std::int32_t> entries, Value base);

    const Layout& layout_;
    Prices prices_;
    std::vector<std::int32_t> backward_prices_;
    std::vector<std::vector<std::int32_t>> buffers_;
    std::vector<Slice> slices_;
};

}  // namespace treepart
