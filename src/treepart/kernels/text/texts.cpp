#include "text/texts.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <stdexcept>

namespace treepart {
namespace {

// Loads a value for nothing but to have it in the cache. Loads in a tight loop wait for memory together.
template <class T>
void touch(const T& value) {
    [[maybe_unused]] const T loaded = *static_cast<const volatile T*>(&value);
}

}  // namespace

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

void TextsView::warm(View<std::int32_t> picks) const {
    for (auto pick : picks)
        if (static_cast<std::size_t>(pick) < offsets.size()) touch(offsets[pick]);
    for (auto pick : picks)
        if (const auto text = (*this)[pick]; !text.empty()) touch(text.front());
}

Numbering number_texts(TextsView texts, View<std::int32_t> picks, Watch& watch) {
    struct Slot {
        std::uint32_t hash = 0;
        std::int32_t number = -1;
    };
    std::vector<Slot> slots(std::bit_ceil(picks.size() + picks.size() / 4 + 1));
    const std::size_t mask = slots.size() - 1;
    const auto next_with = [&](std::uint32_t hash, std::size_t slot) {
        while (slots[slot & mask].number >= 0 && slots[slot & mask].hash != hash) ++slot;
        return slot & mask;
    };
    Numbering result;
    result.numbers.reserve(picks.size());
    std::vector<std::int32_t> pick_of, likely;  // of each number; that the batch will be compared with
    std::array<std::uint32_t, batch_size> hashes{};
    for (std::size_t start = 0; start < picks.size(); start += batch_size) {
        const auto batch = picks.subspan(start, std::min(batch_size, picks.size() - start));
        for (std::size_t i = 0; i < batch.size(); ++i)
            hashes[i] = static_cast<std::uint32_t>(std::hash<std::string_view>{}(texts[batch[i]]));
        for (std::size_t i = 0; i < batch.size(); ++i) touch(slots[hashes[i] & mask].number);
        likely.clear();
        for (std::size_t i = 0; i < batch.size(); ++i)
            if (const auto number = slots[next_with(hashes[i], hashes[i])].number; number >= 0)
                likely.push_back(number);
        for (auto& number : likely) number = pick_of[number];
        texts.warm(likely);

        for (std::size_t i = 0; i < batch.size(); ++i) {
            auto slot = next_with(hashes[i], hashes[i]);
            while (slots[slot].number >= 0 && texts[pick_of[slots[slot].number]] != texts[batch[i]])
                slot = next_with(hashes[i], slot + 1);
            if (slots[slot].number < 0) {
                slots[slot] = {hashes[i], static_cast<std::int32_t>(pick_of.size())};
                pick_of.push_back(batch[i]);
                result.firsts.push_back(static_cast<std::int32_t>(start + i));
            }
            result.numbers.push_back(slots[slot].number);
        }
        watch.spend(50 * static_cast<std::int64_t>(batch_size));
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

// The digits and the power of ten are both exact as doubles, so their quotient is rounded correctly.
double to_decimal(std::string_view text) {
    constexpr auto none = std::numeric_limits<double>::quiet_NaN();
    const auto point = text.find('.');
    const auto digits = text.size() - (point == text.npos ? 0 : 1);
    if (digits == 0 || digits > 15) return none;
    std::int64_t value = 0, scale = 1;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (at == point) continue;
        if (!is_digit(text[at])) return none;
        value = 10 * value + (text[at] - '0');
        scale *= at > point ? 10 : 1;
    }
    return static_cast<double>(value) / static_cast<double>(scale);
}

template <class Convert>
auto converted(TextsView texts, View<std::int32_t> picks, Watch& watch, Convert convert) {
    std::vector<decltype(convert(""))> values;
    values.reserve(picks.size());
    for (auto pick : picks) {
        values.push_back(convert(texts[pick]));
        watch.spend(10);
    }
    return values;
}

}  // namespace

std::vector<std::int64_t> to_integers(TextsView texts, View<std::int32_t> picks, Watch& watch) {
    return converted(texts, picks, watch, to_integer);
}

std::vector<double> to_decimals(TextsView texts, View<std::int32_t> picks, Watch& watch) {
    return converted(texts, picks, watch, to_decimal);
}

}  // namespace treepart
