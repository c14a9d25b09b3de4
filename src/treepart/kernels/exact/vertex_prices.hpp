#pragma once

#include "exact/completions.hpp"

namespace treepart {

// Looks for the prices with the highest bound, by column generation, and leaves the best that it met in
// `completions`. It stops once the bound passes `budget` or the watch has counted `work`. The floating-point
// arithmetic only suggests prices. False if the watch stopped it, and then the tables are of no use.
bool tune_prices(const Request& request, Completions& completions, Cost budget, std::int64_t work, Watch& watch);

}  // namespace treepart
