// The dearest ways to fill the groups with pieces, at given prices.
#pragma once

#include "pieces/tables.hpp"

namespace treepart {

// `count` groups that must each weigh `low` to `high`.
struct Window {
    Size low, high;
    std::int32_t count;

    Size spare() const { return high - low; }
};

class Fillings {
  public:
    static constexpr Value impossible = -(Value{1} << 60);

    // `sizes` are the weights that pieces can have, in ascending order.
    Fillings(View<Window> windows, Prices prices, View<Size> sizes, Watch& watch);

    // The most that the pieces can cost which finish a group of this window with so much room left: any pieces,
    Value any(std::size_t window, Size room) const { return std::max(by_units(window, room), by_more(window, room)); }
    // only pieces of weight 1, if any,
    Value by_units(std::size_t window, Size room) const;
    // or at least one heavier piece.
    Value by_more(std::size_t window, Size room) const { return by_more_[table_of_[window]][room]; }

    Value total() const;  // for all groups, from empty
    // Raises the price of each size above half the cap as far as it goes without making a whole group dearer.
    void lift(std::span<Value> prices) const;

  private:
    View<Window> windows_;
    Value unit_price_;  // or `impossible`
    std::vector<std::size_t> table_of_;
    std::vector<std::vector<Value>> by_more_;
};

}  // namespace treepart
