// The pieces that the groups ask for, when their fillings are drawn with odds that rise with their price.
#pragma once

#include "prices/plan.hpp"
#include "prices/soft.hpp"

namespace treepart {

class Demand {
  public:
    Demand(int cap, std::vector<Window> windows);

    // Fills the knapsack table.
    void weigh(View<soft::Score> prices, Watch& watch);
    // Over minus the price of all fillings, if each grain cost `tilt` more than at the last `weigh`.
    soft::Tilted tilted(double tilt, Watch& watch) const;
    // The expected number of pieces of each size in all groups together.
    View<float> expect(double tilt, Watch& watch);

  private:
    int cap_;
    std::vector<Window> windows_;
    std::vector<soft::Score> gains_, scores_;  // gains_[cap - s] is minus the price of size s
    std::vector<soft::Minimum> minima_;
    std::vector<float> flows_, pieces_;
};

}  // namespace treepart
