#include "pieces/fillings.hpp"

#include <algorithm>
#include <deque>
#include <map>

namespace treepart {
namespace {

TREEPART_VECTORISED void raise(Value* into, const Value* from, Value added, Size count) {
    for (Size i = 0; i < count; ++i) into[i] = std::max(into[i], from[i] + added);
}

// For each index, the greatest of that value and the `reach` values before it.
std::vector<Value> trailing_maxima(View<Value> values, Size reach) {
    std::vector<Value> maxima(values.size());
    std::deque<Size> leaders;
    for (Size index = 0; index < static_cast<Size>(values.size()); ++index) {
        while (!leaders.empty() && values[leaders.back()] <= values[index]) leaders.pop_back();
        leaders.push_back(index);
        if (leaders.front() < index - reach) leaders.pop_front();
        maxima[index] = values[leaders.front()];
    }
    return maxima;
}

}  // namespace

Fillings::Fillings(View<Window> windows, Prices prices, View<Size> sizes, Watch& watch)
    : windows_(windows), unit_price_(!sizes.empty() && sizes[0] == 1 ? prices.of_size[1] : impossible) {
    // The dearest pieces that weigh exactly so much together, not all of weight 1.
    const Size cap = prices.cap();
    std::vector<Value> exactly(cap + 1, impossible);
    for (const Size size : sizes) {
        if (size == 1 || exactly[size] >= prices.of_size[size]) continue;  // lighter pieces do as well
        exactly[size] = prices.of_size[size];
        for (Size from = 0; from + size <= cap; from += size)
            raise(&exactly[from + size], &exactly[from], prices.of_size[size], std::min(size, cap + 1 - from - size));
        if (watch.spend(10 + (cap - size) / 3)) break;
    }
    for (Size weight = 1; weight <= cap; ++weight)
        exactly[weight] = std::max(exactly[weight], exactly[weight - 1] + unit_price_);

    std::map<Size, std::size_t> known;
    for (const Window& window : windows) {
        const auto [entry, fresh] = known.try_emplace(window.spare(), by_more_.size());
        if (fresh) by_more_.push_back(trailing_maxima(exactly, window.spare())), watch.spend(10 * Value{cap});
        table_of_.push_back(entry->second);
    }
}

Value Fillings::by_units(std::size_t window, Size room) const {
    const Size units = unit_price_ > 0 ? room : std::max(room - windows_[window].spare(), 0);
    return units > 0 && unit_price_ == impossible ? impossible : units * unit_price_;
}

Value Fillings::total() const {
    Value total = 0;
    for (std::size_t window = 0; window < windows_.size(); ++window) {
        const Value dearest = any(window, windows_[window].high);
        if (dearest < impossible / 2) return impossible / 2;
        total += windows_[window].count * dearest;
    }
    return total;
}

void Fillings::lift(std::span<Value> prices) const {
    const auto cap = static_cast<Size>(prices.size()) - 1;
    for (Size size = cap / 2 + 1; size <= cap; ++size) {
        prices[size] = Prices::limit;
        for (std::size_t window = 0; window < windows_.size(); ++window)
            if (const Size high = windows_[window].high; size <= high)
                prices[size] = std::min(prices[size], any(window, high) - any(window, high - size));
    }
}

}  // namespace treepart
