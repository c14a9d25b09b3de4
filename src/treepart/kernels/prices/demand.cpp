#include "prices/demand.hpp"

#include <cmath>

namespace treepart {

using namespace soft;

Demand::Demand(int cap, std::vector<Window> windows)
    : cap_(cap),
      windows_(std::move(windows)),
      gains_(cap + 1 + lanes),
      scores_(gains_.size()),
      minima_(cap + 1),
      flows_(gains_.size()),
      pieces_(gains_.size()) {}

void Demand::weigh(View<Score> prices, Watch& watch) {
    for (int size = 0; size <= cap_; ++size) gains_[cap_ - size] = -prices[size];
    for (int weight = 1; weight <= cap_; ++weight) {
        minima_[weight] = minimum_of_sums(scores_.data(), &gains_[cap_ - weight], weight);
        scores_[weight] = minima_[weight].score();
        watch.spend(40 + weight / 7);
    }
}

Tilted Demand::tilted(double tilt, Watch& watch) const {
    Tilted all{0, 0, 0};
    for (const auto [low, high, count] : windows_) {
        const Tilted one = tilt_scores(&scores_[low], high - low + 1, -tilt);
        const auto groups = static_cast<double>(count);
        all.score += groups * (one.score - tilt * low);
        all.mean += groups * (one.mean + low);
        all.variance += groups * one.variance;
        watch.spend(10 + 4 * (high - low));
    }
    return all;
}

View<float> Demand::expect(double tilt, Watch& watch) {
    std::fill(flows_.begin(), flows_.end(), 0.0f);
    std::fill(pieces_.begin(), pieces_.end(), 0.0f);
    for (const auto [low, high, groups] : windows_) {
        const double all = tilt_scores(&scores_[low], high - low + 1, -tilt).score;
        for (int weight = low; weight <= high; ++weight) {
            const double excess = std::min((scores_[weight] - tilt * (weight - low) - all) / octave, 60.0);
            flows_[weight] += static_cast<float>(static_cast<double>(groups) * std::exp2(-excess));
        }
        watch.spend(20 + 8 * (high - low));
    }
    for (int weight = cap_; weight > 0; --weight) {
        if (flows_[weight] <= negligible) continue;
        spread_over_sums(scores_.data(), &gains_[cap_ - weight], weight, minima_[weight], flows_[weight], flows_.data(),
                         &pieces_[cap_ - weight]);
        watch.spend(20 + weight / 6);
    }
    std::reverse(pieces_.begin(), pieces_.begin() + cap_ + 1);
    return {pieces_.data(), static_cast<std::size_t>(cap_) + 1};
}

}  // namespace treepart
