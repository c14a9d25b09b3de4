// The dynamic programme over a forest, as a list of steps that is built once and run for many sets of prices.
#pragma once

#include <algorithm>

#include "prices/coarse.hpp"

namespace treepart {

// Each step fills one table. Entry k is the least cost of some subtrees when k of their grains stay joined to the
// vertex above them. Subtrees of the same shape share their steps.
struct Step {
    enum class Kind : std::uint8_t {
        nothing,  // no subtrees at all
        crumbs,   // the crumbs of one run
        join,     // the subtrees of the tables `first` and `second` together
        offer,    // a run above the table `first`, which is either cut or not
        root,     // a run above the table `first` that has no parent, so its piece ends here
    };
    Kind kind = Kind::nothing;
    bool in_place = false;  // an offer that only puts entries in front of `first`, and shares the rest with it
    std::int32_t length = 1;
    std::int32_t first = 0, second = 0;
    std::int32_t spare = 0;   // as in Run
    std::int32_t copies = 0;  // how many trees end in this root
    std::int64_t own = 0;     // the grains that a run adds to `first`, maybe fewer than none; or all of its crumbs
    Weight heaviest = 0;      // as in Crumbs
    Cost cost = 0;
    std::int64_t start = 0;  // the table's place among all cells
};

// One of the places in the forest where a step is used.
struct Use {
    std::int32_t step;
    std::int32_t first = -1, second = -1;  // the uses of the step's inputs
    std::int32_t run = -1;
};

// `count` entries of a table from `entry` on, which stand for sizes from `size` on.
struct Overlap {
    std::int64_t entry, size;
    int count;
};

struct Plan {
    // Throws std::length_error if a table would be longer than `longest_table`.
    Plan(const Forest& forest, Weight grain_weight, int largest_piece, Watch& watch);

    static constexpr int longest_table = 32'000;

    Weight grain;
    int cap;  // in grains
    CoarseForest coarse;
    std::vector<Step> steps;  // inputs come first
    std::vector<Use> uses;
    std::vector<std::int32_t> roots;  // among the uses
    std::int64_t cells = 0;
    std::int64_t work = 0;     // of running all steps once
    std::int64_t deficit = 0;  // the most that any run's own grains fall below zero

    // The entries of a run's input that become sizes 0 .. `largest` once `added` grains join them.
    Overlap overlap(const Step& step, std::int64_t added, int largest) const {
        const std::int64_t entry = std::max<std::int64_t>(-added, 0);
        const std::int64_t end = std::min<std::int64_t>(steps[step.first].length, largest + 1 - added);
        return end > entry ? Overlap{entry, entry + added, static_cast<int>(end - entry)} : Overlap{0, 0, 0};
    }
    // Where the piece ends at this run, and `left` grains (0 or 1) are left to the piece above.
    Overlap closing(const Step& step, int left) const { return overlap(step, step.own - left, cap); }
    // Where the run is not cut.
    Overlap passing(const Step& step) const { return overlap(step, step.own, step.length - 1); }
    // The fewest cuts that take `taken` grains of crumbs off a run.
    std::int64_t crumb_cuts(const Step& step, std::int64_t taken) const {
        return taken == 0 ? 0 : (taken - 1) * grain / step.heaviest + 1;
    }
    std::int64_t work_of(const Step& step) const;
};

// The groups that must weigh `low` to `high` grains.
struct Window {
    int low, high;
    std::int64_t groups;
};

}  // namespace treepart
