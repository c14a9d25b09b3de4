// Many short strings in one buffer, and what the readers do with them in bulk.
#pragma once

#include <string_view>

#include "common/types.hpp"
#include "common/watch.hpp"

namespace treepart {

constexpr std::size_t batch_size = 128;

// Text i is pool[offsets[i] .. offsets[i + 1]). Inputs are under 2^31 bytes, so the offsets fit.
struct TextsView {
    View<std::uint8_t> pool;
    View<std::int32_t> offsets;

    // Throws std::out_of_range if there is no such text.
    std::string_view operator[](std::int32_t index) const;
    // Brings up to batch_size scattered texts into the cache at once, which is far quicker than one by one.
    void warm(View<std::int32_t> picks) const;
};

struct Texts {
    std::vector<std::uint8_t> pool;
    std::vector<std::int32_t> offsets{0};

    void append(std::string_view piece) { pool.insert(pool.end(), piece.begin(), piece.end()); }
    // Ends the text made of what was appended since the last one, less the blanks at either end.
    void finish_trimmed();
    void finish() { offsets.push_back(static_cast<std::int32_t>(pool.size())); }
    std::int32_t size() const { return static_cast<std::int32_t>(offsets.size()) - 1; }
};

inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\n'; }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

struct Numbering {
    std::vector<std::int32_t> numbers;  // of each pick; equal texts share one, in order of first appearance
    std::vector<std::int32_t> firsts;   // for each number, where in the picks it first appears
};

Numbering number_texts(TextsView texts, View<std::int32_t> picks, Watch& watch);

// Each picked text as a whole number of up to 18 digits with an optional minus sign, or else the least int64.
std::vector<std::int64_t> to_integers(TextsView texts, View<std::int32_t> picks, Watch& watch);

// Each picked text as a plain decimal such as 12.5, of up to 15 digits and without a sign, or else NaN.
std::vector<double> to_decimals(TextsView texts, View<std::int32_t> picks, Watch& watch);

}  // namespace treepart
