#include "split/goal.hpp"

#include <cmath>

namespace treepart {
namespace {

constexpr Group most_windows = 24;

// Roughly the cuts, beyond one a group, that it takes to divide this weight. It falls quickly as slack appears.
double strain_of(const Share& share, Weight weight) {
    if (share.groups < 2) return 0;
    const auto slack = static_cast<double>(std::max(std::min(share.high - weight, weight - share.low), Weight{0}));
    return (share.groups - 1) / (1 + std::sqrt(60 * slack / (static_cast<double>(weight) + 1)));
}

Share with_group(const Share& share, const Rules& rules, Group group) {
    return {share.groups + 1, capped_sum(share.low, rules.floor[group]), capped_sum(share.high, rules.high[group])};
}

}  // namespace

void Goal::aim(const Rules& rules, View<Group> groups, Weight total, bool flexible, Random& random) {
    const auto count = static_cast<Group>(groups.size());
    total_ = total;
    scale_ = count > 2 ? 0.8 * rules.usual_cost : 0;
    before_.assign(count + 1, {});
    after_.assign(count + 1, {});
    for (Group i = 0; i < count; ++i) {
        before_[i + 1] = with_group(before_[i], rules, groups[i]);
        after_[count - i - 1] = with_group(after_[count - i], rules, groups[count - i - 1]);
    }
    windows.clear();
    // Very uneven shares would make the recursion deep, and so slow.
    const Group most = count / 2, least = flexible ? std::max(count / 8, 1) : most;
    const Group step = (most - least) / most_windows + 1;
    for (Group first = most; first >= least; first -= step) add_window(before_[first], after_[first]);
    random.shuffle(windows);
}

void Goal::add_window(Share one, Share zero) {
    Window window{std::max(one.low, total_ - zero.high), std::min(one.high, total_ - zero.low), 0, one, zero, 0};
    // If the groups cannot hold the part, every weight between the two ends breaks their limits least.
    if (window.low > window.high) std::swap(window.low, window.high);
    window.low = std::clamp(window.low, Weight{0}, total_);
    window.high = std::clamp(window.high, Weight{0}, total_);

    // The slack is shared by the number of bisections that each colour has ahead of it.
    const double fraction = one.groups + zero.groups == 2 ? 0.5 : (one.groups - 1.0) / (one.groups + zero.groups - 2);
    const double room = static_cast<double>(one.high - total_) + static_cast<double>(zero.high);
    const double spare = static_cast<double>(total_ - one.low) - static_cast<double>(zero.low);
    const double ideal = room < spare ? static_cast<double>(one.high) - fraction * room
                                      : static_cast<double>(one.low) + fraction * spare;
    window.ideal = std::clamp(static_cast<Weight>(std::clamp(ideal + 0.5, 0.0, 0x1p62)), window.low, window.high);
    window.ideal_strain = strain(window, window.ideal);
    windows.push_back(window);
}

void Goal::scatter(Random& random) {
    scale_ = 0;
    for (Window& window : windows)
        window.ideal =
            window.low + static_cast<Weight>(random.next() % static_cast<std::uint64_t>(window.high - window.low + 1));
}

double Goal::strain(const Window& window, Weight weight) const {
    return strain_of(window.one, weight) + strain_of(window.zero, total_ - weight);
}

}  // namespace treepart
