// The pieces that a forest supplies, when its cuts are drawn with odds that fall with their priced cost.
#pragma once

#include "common/random.hpp"
#include "prices/plan.hpp"
#include "prices/soft.hpp"

namespace treepart {

// The pieces of one or more cuts.
struct Pieces {
    std::vector<Vertex> tops;
    std::vector<std::int32_t> above;  // the piece that each was cut from, which comes before it; -1 for a root's
};

class Supply {
  public:
    explicit Supply(const Plan& plan);

    // Fills the tables. `sharpness` is the score of one unit of cost.
    void weigh(View<soft::Score> prices, double sharpness, Watch& watch);
    // Over all cuts, if each grain cost `tilt` more than at the last `weigh`.
    soft::Tilted tilted(double tilt) const;
    // The expected number of pieces of each size.
    View<float> expect(double tilt, Watch& watch);
    // Draws a cut, and adds its pieces. Crumbs stay where they are, and trees lighter than a grain are left out.
    void draw(double tilt, Random& random, Pieces& pieces, Watch& watch) const;

  private:
    // The two ways to reach entry 0 or 1 of an offer.
    struct Choice {
        soft::Minimum piece;  // over the sizes of the piece that ends here
        float cut_share;
    };

    double loose_grains() const { return static_cast<double>(plan_.coarse.loose) / static_cast<double>(plan_.grain); }
    soft::Joiner::Table table(const Step& step);
    void weigh_offer(const Step& step, Choice* choices, soft::Score cost);
    void spread_offer(const Step& step, const Choice* choices, Watch& watch);
    soft::Tilted tilted_root(const Step& step, double tilt) const;
    int draw_sum(const soft::Score* a, const soft::Score* b, int stride, int count, soft::Minimum minimum,
                 Random& random) const;

    const Plan& plan_;
    soft::Joiner joiner_;
    std::vector<soft::Score> prices_, scores_, leasts_;
    std::vector<float> pieces_, flows_, totals_;
    std::vector<std::int64_t> notes_;    // each step's place in `leasts_` and `totals_`, or in `choices_`
    std::vector<std::int64_t> offsets_;  // what was taken off each table to level it
    std::vector<Choice> choices_;
    std::vector<std::int32_t> roots_;  // among the steps
    double grains_ = 0;                // in all trees, each rounded up
};

}  // namespace treepart
