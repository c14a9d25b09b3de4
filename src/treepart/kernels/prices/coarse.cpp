#include "prices/coarse.hpp"

#include <algorithm>
#include <limits>

namespace treepart {

CoarseForest coarsen(const Forest& forest, Weight grain, Watch& watch) {
    std::vector<Weight> below(forest.weights.begin(), forest.weights.end());
    for (Vertex v = forest.size(); v-- > 0;)
        if (forest.parents[v] >= 0) below[forest.parents[v]] += below[v];

    CoarseForest coarse;
    auto& runs = coarse.runs;
    std::vector<std::int32_t> run_of(forest.size(), -1);  // a light vertex goes by the run that it hangs from
    for (Vertex v = 0; v < forest.size(); ++v) {
        watch.spend(10);
        const Vertex parent = forest.parents[v];
        const std::int32_t above = parent < 0 ? -1 : run_of[parent];
        const Cost cost = forest.costs[v];
        const bool heavy = below[v] >= grain;
        if (heavy && (parent < 0 || below[v] / grain != below[parent] / grain)) {
            run_of[v] = static_cast<std::int32_t>(runs.size());
            runs.push_back({above,
                            v,
                            v,
                            v,
                            cost,
                            below[v] % grain != 0,
                            grains_up(below[v], grain),
                            {0, 0, std::numeric_limits<Cost>::max()}});
        } else if (above >= 0) {
            Run& run = runs[run_of[v] = above];
            run.crumbs.cost = std::min(run.crumbs.cost, cost);
            run.crumbs.heaviest = std::max(run.crumbs.heaviest, heavy ? below[run.top] - below[v] : below[v]);
            if (heavy) run.bottom = v;
            if (heavy && cost < run.cost) run.cheapest = v, run.cost = cost;
        } else if (parent < 0) {
            coarse.loose += below[v];
        }
    }
    std::vector<Weight> in_runs_below(runs.size());
    for (auto index = runs.size(); index-- > 0;) {
        Run& run = runs[index];
        run.crumbs.grains = grains_up(below[run.top] - in_runs_below[index] - forest.weights[run.bottom], grain);
        if (run.parent >= 0) in_runs_below[run.parent] += below[run.top];
    }
    return coarse;
}

}  // namespace treepart
