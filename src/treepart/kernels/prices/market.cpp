#include "prices/market.hpp"

#include <cmath>
#include <numbers>

namespace treepart {

using namespace soft;

Market::Market(const Plan& plan, std::vector<Window> windows) : supply_(plan), demand_(plan.cap, std::move(windows)) {}

Response Market::respond(View<double> prices, double temperature, Watch& watch) {
    const double sharpness = octave / temperature;
    std::vector<Score> scores;
    for (const double price : prices) scores.push_back(score_of(price * sharpness));
    supply_.weigh(scores, sharpness, watch);
    demand_.weigh(scores, watch);
    balance_weight(watch);
    const double score = supply_.tilted(tilt_).score + demand_.tilted(tilt_, watch).score;
    return {score / sharpness, tilt_ / sharpness, supply_.expect(tilt_, watch), demand_.expect(tilt_, watch)};
}

Pieces Market::draw(int cuts, Random& random, Watch& watch) const {
    Pieces pieces;
    for (int cut = 0; cut < cuts; ++cut) supply_.draw(tilt_, random, pieces, watch);
    return pieces;
}

// Newton's method, with steps that at most double until the answer is bracketed, and bisection after that.
void Market::balance_weight(Watch& watch) {
    double below = -never, above = never, reach = octave;
    for (int round = 0; round < 60 && above - below > 1e-4; ++round, reach *= 2) {
        const Tilted supplied = supply_.tilted(tilt_), asked = demand_.tilted(tilt_, watch);
        const double surplus = supplied.mean - asked.mean;
        if (std::abs(surplus) < 1e-4) return;
        (surplus > 0 ? below : above) = tilt_;
        const double slope = std::max(supplied.variance + asked.variance, 1e-12) * std::numbers::ln2 / octave;
        tilt_ += std::clamp(surplus / slope, -reach, reach);
        if (tilt_ <= below || tilt_ >= above) tilt_ = (below + above) / 2;
    }
}

}  // namespace treepart
