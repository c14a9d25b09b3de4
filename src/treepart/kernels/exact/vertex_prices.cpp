#include "exact/vertex_prices.hpp"

#include <cmath>

#include "common/random.hpp"

namespace treepart {
namespace {

constexpr std::size_t most_rows = 1000;  // the inverse of the basis is dense
constexpr double least_gain = 0.5;       // in the units of the tables, where prices are whole numbers

TREEPART_VECTORISED void add_multiple(double* into, const double* from, double factor, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) into[i] += factor * from[i];
}

// The linear programme that covers each vertex once with groups, by the revised simplex method. It has a row for each
// vertex and for each kind. Missing a row's target has a fine, which keeps the prices within their limit.
class Master {
  public:
    Master(const Request& request, double fine)
        : vertices_(request.size()),
          rows_(vertices_ + request.kinds.size()),
          inverse_(rows_ * rows_),
          levels_(rows_),
          duals_(rows_),
          direction_(rows_) {
        Random random(1);
        for (std::size_t row = 0; row < rows_; ++row) {
            const bool of_vertex = row < vertices_;
            const auto target = of_vertex ? 1 : request.kinds[row - vertices_].groups.size();
            const auto index = static_cast<Vertex>(row);
            levels_[row] = static_cast<double>(target) + 1e-6 * random.fraction();  // against stalling
            duals_[row] = of_vertex ? fine : fine * static_cast<double>(vertices_);
            inverse_[row * rows_ + row] = 1;
            pool_.push_back({duals_[row], 1, {index}});
            if (of_vertex) pool_.push_back({fine, -1, {index}});
            if (!of_vertex && request.kinds[row - vertices_].may_be_empty()) pool_.push_back({0, 1, {index}});
        }
    }

    double price(Vertex v) const { return duals_[v]; }

    // Keeps the column if it would improve the solution, and says so.
    bool offer(Column&& column) {
        Entry entry{static_cast<double>(column.boundary), 1, std::move(column.vertices)};
        entry.rows.push_back(static_cast<Vertex>(vertices_) + column.kind);
        if (reduced_cost(entry) > -least_gain) return false;
        pool_.push_back(std::move(entry));
        return true;
    }

    void solve(std::int64_t work, Watch& watch) {
        while (watch.work() < work && !watch.stopped()) {
            // One scan of the pool picks the candidates for several pivots.
            std::vector<std::pair<double, std::size_t>> gains;
            for (std::size_t index = 0; index < pool_.size(); ++index) {
                const double cost = reduced_cost(pool_[index]);
                if (cost < -least_gain) gains.emplace_back(cost, index);
                watch.spend(5 + static_cast<std::int64_t>(pool_[index].rows.size()));
            }
            if (gains.empty()) return;
            const auto count = std::min<std::size_t>(gains.size(), 12);
            std::partial_sort(gains.begin(), gains.begin() + count, gains.end());
            for (std::size_t rank = 0; rank < count; ++rank) {
                if (!pivot(pool_[gains[rank].second])) return;
                watch.spend(static_cast<std::int64_t>(rows_ * rows_ / 4));
            }
        }
    }

  private:
    struct Entry {
        double cost;
        double sign;
        std::vector<Vertex> rows;
    };

    double reduced_cost(const Entry& entry) const {
        double paid = 0;
        for (Vertex row : entry.rows) paid += duals_[row];
        return entry.cost - entry.sign * paid;
    }

    // False if rounding errors have left no row to pivot on.
    bool pivot(const Entry& entry) {
        const double cost = reduced_cost(entry);
        if (cost > -least_gain) return true;
        std::fill(direction_.begin(), direction_.end(), 0);
        for (Vertex row : entry.rows) add_multiple(direction_.data(), &inverse_[row * rows_], entry.sign, rows_);
        std::size_t leaving = rows_;
        double step = 0;
        for (std::size_t slot = 0; slot < rows_; ++slot) {
            if (!(direction_[slot] > 1e-7)) continue;
            const double ratio = std::max(levels_[slot], 0.0) / direction_[slot];
            if (leaving == rows_ || ratio < step) leaving = slot, step = ratio;
        }
        if (leaving == rows_) return false;
        add_multiple(levels_.data(), direction_.data(), -step, rows_);
        levels_[leaving] = step;
        for (std::size_t row = 0; row < rows_; ++row) {
            double* column = &inverse_[row * rows_];
            const double factor = column[leaving] / direction_[leaving];
            if (factor == 0) continue;
            add_multiple(column, direction_.data(), -factor, rows_);
            column[leaving] = factor;
            duals_[row] += cost * factor;
        }
        return true;
    }

    std::size_t vertices_, rows_;
    std::vector<double> inverse_;  // column by column
    std::vector<double> levels_, duals_, direction_;
    std::vector<Entry> pool_;
};

}  // namespace

bool tune_prices(const Request& request, Completions& completions, Cost budget, std::int64_t work, Watch& watch) {
    std::vector<Value> best(request.size()), prices = best;
    if (!completions.set_prices(prices, watch)) return false;
    if (!completions.has_tables() || request.size() + request.kinds.size() > most_rows) return true;

    const double limit = completions.price_limit();
    Master master(request, limit);
    std::int64_t best_bound = completions.bound();
    // The programme's own prices swing widely, so it only pulls the best ones its way, harder when that stalls.
    for (double pull = 0; best_bound <= completions.scaled(budget) && watch.work() < work;) {
        bool improves = false;
        for (Column& column : completions.best_columns(watch)) improves |= master.offer(std::move(column));
        if (!improves && pull >= 1) break;
        pull = improves ? 0.25 : std::min(1.0, pull + 0.375);
        master.solve(work, watch);
        for (Vertex v = 0; v < request.size(); ++v) {
            const double price = best[v] + pull * (master.price(v) - best[v]);
            prices[v] = std::isfinite(price) ? static_cast<Value>(std::round(std::clamp(price, -limit, limit))) : 0;
        }
        if (!completions.set_prices(prices, watch)) return false;
        if (completions.bound() > best_bound) best_bound = completions.bound(), best = prices;
    }
    return prices == best || completions.set_prices(best, watch);
}

}  // namespace treepart
