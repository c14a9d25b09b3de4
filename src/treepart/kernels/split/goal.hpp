// What a bisection aims for: the weights that colour 1 may have, and which of them leave the easiest halves.
#pragma once

#include "common/random.hpp"
#include "split/rules.hpp"

namespace treepart {

// The groups that one colour will be divided among.
struct Share {
    Group groups = 0;
    Weight low = 0, high = 0;  // the sums of their limits
};

// One way to share out the groups, and the weights of colour 1 that suit it.
struct Window {
    Weight low, high, ideal;
    Share one, zero;
    double ideal_strain;

    Weight miss(Weight weight) const { return std::max({low - weight, weight - high, Weight{0}}); }
};

class Goal {
  public:
    // Colour 1 gets some of the first `groups`. How many is left open if `flexible`, since a cheap cut is far more
    // likely to fit one of many windows than to fit a given one.
    void aim(const Rules& rules, View<Group> groups, Weight total, bool flexible, Random& random);
    // Drops the penalty and picks each ideal at random, so that repeated bisections differ.
    void scatter(Random& random);
    // The cuts that later bisections are expected to lose if colour 1 has this weight and not the ideal one.
    double penalty(const Window& window, Weight weight) const {
        return scale_ == 0 ? 0 : scale_ * std::max(strain(window, weight) - window.ideal_strain, 0.0);
    }

    std::vector<Window> windows;

  private:
    void add_window(Share one, Share zero);
    double strain(const Window& window, Weight weight) const;

    Weight total_ = 0;
    double scale_ = 0;
    std::vector<Share> before_, after_;
};

}  // namespace treepart
