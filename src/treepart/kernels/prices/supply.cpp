#include "prices/supply.hpp"

namespace treepart {

using namespace soft;
using Kind = Step::Kind;

namespace {

int longest_of(const Plan& plan) { return std::ranges::max(plan.steps, {}, &Step::length).length; }

}  // namespace

Supply::Supply(const Plan& plan)
    : plan_(plan),
      joiner_(longest_of(plan)),
      prices_(plan.cap + 1 + lanes),
      scores_(plan.cells + lanes),
      pieces_(prices_.size()),
      flows_(scores_.size()),
      offsets_(plan.steps.size()) {
    std::int64_t joined = 0, choices = 0;
    for (const Step& step : plan.steps) {
        const bool join = step.kind == Kind::join;
        if (step.kind == Kind::root) roots_.push_back(static_cast<std::int32_t>(notes_.size()));
        notes_.push_back(join ? joined : choices);
        (join ? joined : choices) += join ? (step.length + lanes - 1) & -lanes : step.spare + 1;
    }
    grains_ = loose_grains();
    for (const std::int32_t root : plan.roots)
        grains_ += static_cast<double>(plan.coarse.runs[plan.uses[root].run].grains);
    leasts_.resize(joined);
    totals_.resize(joined);
    choices_.resize(choices);
}

Joiner::Table Supply::table(const Step& step) { return {&scores_[step.start], &flows_[step.start], step.length}; }

// Its mean is the chance that the tree's weight is rounded down.
Tilted Supply::tilted_root(const Step& step, double tilt) const {
    return tilt_scores(&scores_[step.start], step.length, -tilt);
}

Tilted Supply::tilted(double tilt) const {
    Tilted all{loose_grains() * prices_[1] + grains_ * tilt, grains_, 0};
    for (const std::int32_t index : roots_) {
        const Step& step = plan_.steps[index];
        const Tilted tree = tilted_root(step, tilt);
        all.score += step.copies * (tree.score + static_cast<double>(offsets_[index]));
        all.mean -= step.copies * tree.mean;
        all.variance += step.copies * tree.variance;
    }
    return all;
}

void Supply::weigh(View<Score> prices, double sharpness, Watch& watch) {
    std::copy(prices.begin(), prices.end(), prices_.begin());
    for (std::size_t index = 0; index < plan_.steps.size(); ++index) {
        const Step& step = plan_.steps[index];
        const auto note = notes_[index];
        const Score cost = score_of(static_cast<double>(step.cost) * sharpness);
        offsets_[index] = offsets_[step.first] + offsets_[step.second];
        if (step.kind == Kind::join) {
            joiner_.join(table(plan_.steps[step.first]), table(plan_.steps[step.second]), table(step), &leasts_[note],
                         &totals_[note], watch);
        } else if (step.kind == Kind::crumbs) {
            const auto total = [&](std::int64_t taken) {
                return plan_.crumb_cuts(step, taken) * cost + taken * prices_[1];
            };
            const auto least = std::min(total(step.own), total(step.own - step.length + 1));
            for (int kept = 0; kept < step.length; ++kept)
                scores_[step.start + kept] = score_of(static_cast<double>(total(step.own - kept) - least));
            offsets_[index] = least;
        } else if (step.kind != Kind::nothing) {
            weigh_offer(step, &choices_[note], cost);
        }
        if (!step.in_place) offsets_[index] += level(&scores_[step.start], step.length);
        if (watch.spend(step.kind == Kind::join ? 40 : plan_.work_of(step) * 2 / 3)) break;
    }
}

void Supply::weigh_offer(const Step& step, Choice* choices, Score cost) {
    const Score* input = &scores_[plan_.steps[step.first].start];
    Score* scores = &scores_[step.start];
    for (int left = 0; left <= step.spare; ++left) {
        const Overlap piece = plan_.closing(step, left);
        choices[left].piece = minimum_of_sums(input + piece.entry, &prices_[piece.size], piece.count);
    }
    std::fill_n(scores, step.in_place ? step.own : step.length, never);
    if (step.kind == Kind::offer && !step.in_place) {
        const Overlap kept = plan_.passing(step);
        std::copy_n(input + kept.entry, kept.count, scores + kept.size);
    }
    for (int left = 0; left <= step.spare; ++left) {
        const Score cut = bounded(choices[left].piece.score() + cost);
        const Minimum both = minimum(cut, scores[left]);
        choices[left].cut_share = scores[left] == never ? 1 : cut == never ? 0 : both.share(cut);
        scores[left] = both.score();
    }
}

View<float> Supply::expect(double tilt, Watch& watch) {
    std::fill(flows_.begin(), flows_.end(), 0.0f);
    std::fill(pieces_.begin(), pieces_.end(), 0.0f);
    pieces_[1] = static_cast<float>(loose_grains());
    for (const std::int32_t index : roots_) {
        const Step& step = plan_.steps[index];
        const double down = tilted_root(step, tilt).mean;
        flows_[step.start + step.spare] = static_cast<float>(step.copies * down);
        flows_[step.start] = static_cast<float>(step.copies * (1 - down));
    }
    for (auto index = plan_.steps.size(); index-- > 0 && !watch.spend(15);) {
        const Step& step = plan_.steps[index];
        const auto note = notes_[index];
        if (step.kind == Kind::join) {
            joiner_.spread(table(plan_.steps[step.first]), table(plan_.steps[step.second]), table(step), &leasts_[note],
                           &totals_[note], watch);
        } else if (step.kind == Kind::crumbs) {
            for (int kept = 0; kept < step.length; ++kept)
                pieces_[1] += flows_[step.start + kept] * static_cast<float>(step.own - kept);
        } else if (step.kind != Kind::nothing) {
            spread_offer(step, &choices_[note], watch);
        }
    }
    return {pieces_.data(), static_cast<std::size_t>(plan_.cap) + 1};
}

void Supply::spread_offer(const Step& step, const Choice* choices, Watch& watch) {
    const auto input = plan_.steps[step.first].start;
    float* flows = &flows_[step.start];
    for (int left = 0; left <= step.spare; ++left) {
        if (flows[left] <= negligible) continue;
        const float cut = flows[left] * choices[left].cut_share;
        flows[left] -= cut;
        if (cut <= negligible) continue;
        const Overlap piece = plan_.closing(step, left);
        spread_over_sums(&scores_[input + piece.entry], &prices_[piece.size], piece.count, choices[left].piece, cut,
                         &flows_[input + piece.entry], &pieces_[piece.size]);
        watch.spend(15 + piece.count / 6);
    }
    if (step.kind == Kind::offer && !step.in_place) {
        const Overlap kept = plan_.passing(step);
        for (int i = 0; i < kept.count; ++i) flows_[input + kept.entry + i] += flows[kept.size + i];
        watch.spend(kept.count / 4);
    }
}

int Supply::draw_sum(const Score* a, const Score* b, int stride, int count, Minimum minimum, Random& random) const {
    float left = static_cast<float>(random.fraction()) * minimum.total;
    int likeliest = 0;
    for (int i = 0; i < count; ++i) {
        const Score excess = a[i] + b[i * stride] - minimum.least;
        if (excess <= 0) likeliest = i;
        if (excess < 16 * octave && (left -= odds(std::max(excess, 0))) < 0) return i;
    }
    return likeliest;
}

void Supply::draw(double tilt, Random& random, Pieces& pieces, Watch& watch) const {
    struct Visit {
        std::int32_t use;
        std::int64_t entry;
        std::int32_t piece;
    };
    std::vector<Visit> visits;
    for (const std::int32_t root : plan_.roots) {
        const Step& step = plan_.steps[plan_.uses[root].step];
        visits.push_back({root, step.spare && random.fraction() < tilted_root(step, tilt).mean, -1});
    }
    while (!visits.empty()) {
        const auto [index, entry, open] = visits.back();
        visits.pop_back();
        const Use& use = plan_.uses[index];
        const Step &step = plan_.steps[use.step], &first = plan_.steps[step.first];
        const auto note = notes_[use.step] + entry;
        watch.spend(20);
        if (entry < 0 || entry >= step.length) continue;  // only where scores have run into their limits
        if (step.kind == Kind::join) {
            const Step& second = plan_.steps[step.second];
            const auto begin = std::max<std::int64_t>(entry - second.length + 1, 0);
            const auto count = static_cast<int>(std::min<std::int64_t>(entry + 1, first.length) - begin);
            const auto kept = begin + draw_sum(&scores_[first.start + begin], &scores_[second.start + entry - begin],
                                               -1, count, {leasts_[note], totals_[note]}, random);
            visits.push_back({use.first, kept, open});
            visits.push_back({use.second, entry - kept, open});
            watch.spend(count / 2);
        } else if (step.kind == Kind::offer || step.kind == Kind::root) {
            const Run& run = plan_.coarse.runs[use.run];
            if (entry > step.spare || random.fraction() >= choices_[note].cut_share) {
                if (entry < run.grains) visits.push_back({use.first, entry - step.own, open});
                continue;
            }
            const Overlap piece = plan_.closing(step, static_cast<int>(entry));
            const int size = draw_sum(&scores_[first.start + piece.entry], &prices_[piece.size], 1, piece.count,
                                      choices_[note].piece, random);
            visits.push_back({use.first, piece.entry + size, static_cast<std::int32_t>(pieces.tops.size())});
            pieces.tops.push_back(step.kind == Kind::offer ? run.cheapest : run.top);
            pieces.above.push_back(open);
            watch.spend(piece.count / 2);
        }
    }
}

}  // namespace treepart
