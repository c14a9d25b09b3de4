// Supply and demand together: a smooth version of the price bound, and its slope.
#pragma once

#include "prices/demand.hpp"
#include "prices/supply.hpp"

namespace treepart {

// How the market answers to one set of prices. The views last until the next answer.
struct Response {
    double bound;                // smooth, and a little below the exact bound
    double tilt;                 // what was added to every price for each grain of its size
    View<float> supply, demand;  // the expected number of pieces of each size
};

class Market {
  public:
    Market(const Plan& plan, std::vector<Window> windows);

    // Costs that differ by `temperature` differ by a factor of two in their odds. Prices are first tilted so that
    // the weight asked for is the weight supplied: without slack, any search would crawl along that direction.
    Response respond(View<double> prices, double temperature, Watch& watch);
    // The pieces of so many cuts, drawn with the odds of the last response.
    Pieces draw(int cuts, Random& random, Watch& watch) const;

  private:
    void balance_weight(Watch& watch);

    Supply supply_;
    Demand demand_;
    double tilt_ = 0;  // as a score
};

}  // namespace treepart
