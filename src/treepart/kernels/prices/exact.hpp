// The two terms of the price bound in exact integers. A claimed bound rests on these alone.
#pragma once

#include <optional>

#include "prices/plan.hpp"

namespace treepart {

// No price, and no scaled cost, is larger than this, which keeps every sum below 2^60.
constexpr std::int64_t largest_price = std::int64_t{1} << 31;

// The least of cut * 2^shift + prices of the pieces, over all cuts. Nothing if the watch stops it.
std::optional<std::int64_t> least_priced_cut(const Plan& plan, View<std::int64_t> prices, int shift, Watch& watch);

// For each weight, the greatest total price of pieces that weigh exactly so much together.
std::vector<std::int64_t> dearest_fillings(View<std::int64_t> prices, Watch& watch);

}  // namespace treepart
