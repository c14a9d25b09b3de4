#include "prices/soft.hpp"

#include <cmath>

#include "common/types.hpp"

#define FOR_EACH_LANE TREEPART_KEEP_LOOP NO_OVERLAP for (int lane = 0; lane < lanes; ++lane)
#if defined(__GNUC__) && !defined(__clang__)
#define NO_OVERLAP _Pragma("GCC ivdep")
#else
#define NO_OVERLAP
#endif

namespace treepart::soft {
namespace {

// In a fixed order, so that every processor gives the same sum.
inline float sum_of_lanes(const float* total) {
    float quarters[4];
    for (int i = 0; i < 4; ++i) quarters[i] = (total[i] + total[i + 4]) + (total[i + 8] + total[i + 12]);
    return (quarters[0] + quarters[2]) + (quarters[1] + quarters[3]);
}

// Entry k of one block of outputs is over first[i] + second[k - i].
TREEPART_VECTORISED void join_block(const Score* first, int begin, int end, const Score* second, Score* scores,
                                    Score* leasts, float* totals) {
    Score least[lanes];
    float total[lanes];
    FOR_EACH_LANE least[lane] = 2 * never, total[lane] = 0;
    for (int i = begin; i < end; ++i) {
        const Score* row = second - i;
        FOR_EACH_LANE least[lane] = std::min(least[lane], first[i] + row[lane]);
    }
    for (int i = begin; i < end; ++i) {
        const Score* row = second - i;
        FOR_EACH_LANE total[lane] += odds(first[i] + row[lane] - least[lane]);
    }
    FOR_EACH_LANE {
        leasts[lane] = least[lane];
        totals[lane] = total[lane];
        scores[lane] = least[lane] + excess_of(total[lane]);
    }
}

// Sets rates to flows / totals, and lists the blocks in which any flow counts.
TREEPART_VECTORISED int find_busy_blocks(const float* flows, const float* totals, int count, float* rates,
                                         int* blocks) {
    int busy = 0;
    for (std::ptrdiff_t block = 0; block < count; block += lanes) {
        int any = 0;
        FOR_EACH_LANE {
            const int flow =
                std::bit_cast<int>(flows[block + lane]);  // floats that are not negative sort as their bits
            const int counts =
                ((static_cast<int>(block) + lane - count) & (std::bit_cast<int>(negligible) - flow)) >> 31;
            rates[block + lane] = std::bit_cast<float>(flow & counts) / totals[block + lane];
            any |= counts;
        }
        blocks[busy] = static_cast<int>(block);
        busy -= any;
    }
    return busy;
}

// Adds the flow through first + second[k - offset] to second_flows for each k in the blocks, and returns its total.
TREEPART_VECTORISED float spread_row(Score first, const Score* second, int offset, const Score* leasts,
                                     const float* rates, const int* begin, const int* end, float* second_flows) {
    float total[lanes];
    FOR_EACH_LANE total[lane] = 0;
    for (; begin != end; ++begin) {
        const std::ptrdiff_t block = *begin, from = block - offset;
        FOR_EACH_LANE {
            const float flow =
                odds(std::max(first + second[from + lane] - leasts[block + lane], 0)) * rates[block + lane];
            second_flows[from + lane] += flow;
            total[lane] += flow;
        }
    }
    return sum_of_lanes(total);
}

}  // namespace

TREEPART_VECTORISED Minimum minimum_of_sums(const Score* a, const Score* b, int count) {
    if (count == 0) return {};
    const std::ptrdiff_t last = (count - 1) & -lanes;
    const auto in_last = static_cast<int>(count - last);
    Score tail[lanes], lows[lanes];
    FOR_EACH_LANE {
        const Score beyond = (in_last - 1 - lane) >> 31;
        lows[lane] = tail[lane] = ((a[last + lane] + b[last + lane]) & ~beyond) | (3 * never & beyond);
    }
    for (std::ptrdiff_t block = 0; block < last; block += lanes)
        FOR_EACH_LANE lows[lane] = std::min(lows[lane], a[block + lane] + b[block + lane]);
    Score least = 2 * never;
    FOR_EACH_LANE least = std::min(least, lows[lane]);
    float totals[lanes];
    FOR_EACH_LANE totals[lane] = odds(tail[lane] - least);
    for (std::ptrdiff_t block = 0; block < last; block += lanes)
        FOR_EACH_LANE totals[lane] += odds(a[block + lane] + b[block + lane] - least);
    return {least, sum_of_lanes(totals)};
}

TREEPART_VECTORISED void spread_over_sums(const Score* a, const Score* b, int count, Minimum minimum, float flow,
                                          float* a_flows, float* b_flows) {
    const float rate = flow / minimum.total;
    for (std::ptrdiff_t block = 0; block < count; block += lanes) {
        const auto left = static_cast<int>(count - block);
        FOR_EACH_LANE {
            const Score excess = a[block + lane] + b[block + lane] - minimum.least;
            const float share = odds(std::max(excess, (left - 1 - lane) >> 31 & never)) * rate;
            a_flows[block + lane] += share;
            b_flows[block + lane] += share;
        }
    }
}

TREEPART_VECTORISED Score level(Score* scores, int count) {
    Score least = never;
    for (int i = 0; i < count; ++i) least = std::min(least, scores[i]);
    for (int i = 0; i < count; ++i) scores[i] = std::min(scores[i] - least, never);
    return least;
}

Tilted tilt_scores(const Score* scores, int count, double tilt) {
    double least = scores[0];
    for (int i = 1; i < count; ++i) least = std::min(least, scores[i] + tilt * i);
    double total = 0, sum = 0, squares = 0;
    for (int i = 0; i < count; ++i) {
        const double excess = (scores[i] + tilt * i - least) / octave;
        const double chance = excess < 40 ? std::exp2(-excess) : 0;
        total += chance, sum += chance * i, squares += chance * i * i;
    }
    const double mean = sum / total;
    return {least - octave * std::log2(total), mean, squares / total - mean * mean};
}

Joiner::Joiner(int longest)
    : scores_(longest + 3 * lanes, never),
      flows_(longest + 3 * lanes),
      rates_(longest + lanes),
      blocks_(longest / lanes + 1) {}

const Score* Joiner::padded(Table table) {
    std::fill_n(std::copy_n(table.scores, table.length, scores_.data() + lanes), lanes, never);
    return scores_.data() + lanes;
}

void Joiner::join(Table first, Table second, Table joined, Score* leasts, float* totals, Watch& watch) {
    const Score* longer = padded(second);
    for (int block = 0; block < joined.length; block += lanes) {
        const int begin = std::max(block - second.length + 1, 0), end = std::min(block + lanes, first.length);
        join_block(first.scores, begin, end, longer + block, joined.scores + block, leasts + block, totals + block);
        watch.spend(16 + 2 * (end - begin));
    }
}

void Joiner::spread(Table first, Table second, Table joined, const Score* leasts, const float* totals, Watch& watch) {
    const int* begin = blocks_.data();
    const int* last = begin + find_busy_blocks(joined.flows, totals, joined.length, rates_.data(), blocks_.data());
    if (begin == last) return;
    const Score* longer = padded(second);
    float* flows = flows_.data() + lanes;
    std::fill_n(flows_.data(), second.length + 2 * lanes, 0.0f);
    const int* end = begin;
    for (int i = 0; i < first.length; ++i) {
        while (end != last && *end < i + second.length) ++end;
        while (begin != end && *begin + lanes <= i) ++begin;
        if (begin == end || first.scores[i] >= never) continue;
        first.flows[i] += spread_row(first.scores[i], longer, i, leasts, rates_.data(), begin, end, flows);
        watch.spend(10 + 2 * (end - begin));
    }
    for (int i = 0; i < second.length; ++i) second.flows[i] += flows[i];
}

}  // namespace treepart::soft
