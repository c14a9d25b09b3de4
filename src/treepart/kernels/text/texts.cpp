#include "text/texts.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <stdexcept>

namespace treepart {

std::string_view TextsView::operator[](std::int32_t index) const {
    if (index < 0 || static_cast<std::size_t>(index) + 1 >= offsets.size()) throw std::out_of_range("no such text");
    const auto length = static_cast<std::size_t>(offsets[index + 1] - offsets[index]);
    return {reinterpret_cast<const char*>(pool.data()) + offsets[index], length};
}

void Texts::finish_trimmed() {
    const auto start = static_cast<std::size_t>(offsets.back());
    const auto blank = [](std::uint8_t c) { return is_blank(static_cast<char>(c)); };
    while (pool.size() > start && blank(pool.back())) pool.pop_back();
    const auto first = pool.begin() + offsets.back();
    pool.erase(first, std::find_if_not(first, pool.end(), blank));
    finish();
}

Numbering number_texts(TextsView texts, View<std::int32_t> picks, Watch& watch) {
    struct Slot {
        std::uint32_t hash = 0;
        std::int32_t number = -1;
    };
    std::vector<Slot> slots(std::bit_ceil(picks.size() + picks.size() / 2 + 1));
    const std::size_t mask = slots.size() - 1;
    Numbering result;
    result.numbers.reserve(picks.size());
    for (std::size_t at = 0; at < picks.size(); ++at) {
        const auto text = texts[picks[at]];
        const auto hash = static_cast<std::uint32_t>(std::hash<std::string_view>{}(text));
        std::size_t slot = hash & mask;
        while (slots[slot].number >= 0 &&
               (slots[slot].hash != hash || texts[picks[result.firsts[slots[slot].number]]] != text))
            slot = (slot + 1) & mask;
        if (slots[slot].number < 0) {
            slots[slot] = {hash, static_cast<std::int32_t>(result.firsts.size())};
            result.firsts.push_back(static_cast<std::int32_t>(at));
        }
        result.numbers.push_back(slots[slot].number);
        watch.spend(50);
    }
    return result;
}

namespace {

std::int64_t to_integer(std::string_view text) {
    constexpr auto none = std::numeric_limits<std::int64_t>::min();
    const bool negative = text.starts_with('-');
    text.remove_prefix(negative ? 1 : 0);
    if (text.empty() || text.size() > 18) return none;
    std::int64_t value = 0;
    for (char c : text) {
        if (!is_digit(c)) return none;
        value = 10 * value + (c - '0');
    }
    return negative ? -value : value;
}

}  // namespace

std::vector<std::int64_t> to_integers(TextsView texts, View<std::int32_t> picks, Watch& watch) {
    std::vector<std::int64_t> values;
    values.reserve(picks.size());
    for (auto pick : picks) {
        values.push_back(to_integer(texts[pick]));
        watch.spend(10);
    }
    return values;
}

}  // namespace treepart
