#include "split/rules.hpp"

namespace treepart {

Rules::Rules(Forest forest_, View<Weight> low_, View<Weight> high_, View<bool> required_, View<Group> pins_)
    : forest(forest_),
      low(low_),
      high(high_),
      required(required_),
      pins(pins_),
      floor(low.size()),
      first_pin(low.size(), -1) {
    Weight total = 0, lightest = most_total;
    Cost cheapest = most_total, dearest = 0, all_costs = 0;
    Vertex edges = 0, weighty = 0;
    for (Vertex v = 0; v < forest.size(); ++v) {
        const Weight weight = forest.weights[v];
        total += weight;
        if (!pins.empty() && pins[v] >= 0) {
            floor[pins[v]] += weight;
            if (first_pin[pins[v]] < 0) first_pin[pins[v]] = v;
        } else {
            lightest = std::min(lightest, weight > 0 ? weight : most_total);
            weighty += weight > 0;
        }
        if (forest.parents[v] < 0) continue;
        cheapest = std::min(cheapest, forest.costs[v]);
        dearest = std::max(dearest, forest.costs[v]);
        all_costs += forest.costs[v];
        ++edges;
    }
    least_cost = std::min(cheapest, dearest);
    equal_costs = least_cost == dearest;
    usual_cost = static_cast<double>(least_cost);
    if (!equal_costs) {  // the mean of the cheaper edges, which a few huge costs do not sway
        const Cost mean = all_costs / edges;
        double sum = 0, count = 0;
        for (Vertex v = 0; v < forest.size(); ++v)
            if (forest.parents[v] >= 0 && forest.costs[v] <= mean) sum += static_cast<double>(forest.costs[v]), ++count;
        usual_cost = sum / count;
    }

    Weight floors = 0;
    for (Group group = 0; group < parts(); ++group) floor[group] = std::max(floor[group], low[group]);
    std::vector<Weight> raised = floor;
    for (Group group = 0; group < parts(); ++group) {
        if (required[group] && first_pin[group] < 0 && lightest <= high[group])
            raised[group] = std::max(floor[group], lightest);
        floors = capped_sum(floors, std::min(raised[group], most_total));
    }
    if (weighty >= parts() && floors <= total) floor = std::move(raised);
    for (Group group = 0; group < parts(); ++group) floor[group] = std::min(floor[group], high[group]);
}

}  // namespace treepart
