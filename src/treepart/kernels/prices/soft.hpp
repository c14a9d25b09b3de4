// Soft minima, which guide the search for prices. No bound rests on them.
//
// A score x stands for the odds 2^(-x / octave). Odds themselves would underflow on wide stars, so tables hold
// integer scores, and the exponential is read off the bits of a float, with a quadratic correction. Loops run
// over whole blocks of `lanes` entries, so every array needs that many spare entries behind it.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "common/watch.hpp"

namespace treepart::soft {

using Score = std::int32_t;

constexpr int lanes = 16;
constexpr Score octave = 256;
constexpr Score never = 1 << 28;     // scores stay within -never .. never
constexpr float negligible = 1e-7f;  // smaller expected counts are not followed up

// The odds of a score that lies `excess` above the least, times 2^16.
inline float odds(Score excess) {
    const Score power = 143 * octave - std::min(excess, 40 * octave);
    const auto part = static_cast<float>(power & 255);
    return std::bit_cast<float>((power << 15) - static_cast<Score>(part * (256 * 43.5f - part * 43.5f)));
}
// The inverse of `odds`.
inline Score excess_of(float total) {
    const auto bits = std::bit_cast<std::int32_t>(total);
    const auto part = static_cast<float>(bits & 0x7fffff) * 0x1p-23f;
    return 143 * octave -
           ((bits + static_cast<Score>(part * (1 - part) * (0.423f - 0.156f * part) * 0x1p23f) + (1 << 14)) >> 15);
}
inline Score bounded(Score score) { return std::clamp(score, -never, never); }
inline Score score_of(double value) { return static_cast<Score>(std::clamp(value, -never / 4.0, never / 4.0)); }

// The least of some scores, and the total of their odds.
struct Minimum {
    Score least = never;
    float total = 65536;

    Score score() const { return least >= never ? never : bounded(least + excess_of(total)); }
    float share(Score term) const { return odds(term - least) / total; }
};

inline Minimum minimum(Score a, Score b) {
    const Score least = std::min(a, b);
    return {least, odds(a - least) + odds(b - least)};
}

// Over a[i] + b[i].
Minimum minimum_of_sums(const Score* a, const Score* b, int count);

// Shares `flow` among the terms of that minimum, and adds each share to both `a_flows[i]` and `b_flows[i]`.
void spread_over_sums(const Score* a, const Score* b, int count, Minimum minimum, float flow, float* a_flows,
                      float* b_flows);

// Shifts scores so that the least is zero, and returns what it was.
Score level(Score* scores, int count);

// A soft minimum over weights, with the mean and the variance of the weight that attains it.
struct Tilted {
    double score, mean, variance;
};

// Over scores[i] + tilt * i, where i is the weight.
Tilted tilt_scores(const Score* scores, int count, double tilt);

// Soft min-plus convolution.
class Joiner {
  public:
    // A table's scores, and how often each entry is expected to be used.
    struct Table {
        Score* scores;
        float* flows;
        int length;
    };

    explicit Joiner(int longest);

    // Fills the scores of `joined`, and `leasts` and `totals` with the Minimum of each entry. It writes whole blocks.
    void join(Table first, Table second, Table joined, Score* leasts, float* totals, Watch& watch);
    // Hands the flows of `joined` on to `first` and `second`.
    void spread(Table first, Table second, Table joined, const Score* leasts, const float* totals, Watch& watch);

  private:
    const Score* padded(Table table);

    std::vector<Score> scores_;
    std::vector<float> flows_, rates_;
    std::vector<int> blocks_;
};

}  // namespace treepart::soft
