#include "split/lookup.hpp"

namespace treepart {

void Lookup::index() {
    const Vertex size = part_.size();
    fine_ = size / 2;
    for (shift_ = 0; part_.total() >> shift_ > size / 2 + 8;) ++shift_;
    const std::size_t buckets = bucket_of(part_.total()) + 2;
    with_room(starts_, buckets).assign(buckets, 0);
    for (Vertex v = 0; v < size; ++v) starts_[bucket_of(part_.below(v))] += part_.below(v) > 0;
    for (std::size_t bucket = 1; bucket < starts_.size(); ++bucket) starts_[bucket] += starts_[bucket - 1];
    with_room(sorted_, size).resize(starts_.back());
    for (Vertex v = 0; v < size; ++v)
        if (part_.below(v) > 0) sorted_[--starts_[bucket_of(part_.below(v))]] = v;
    watch_.spend(10 * std::int64_t{size});
}

bool Lookup::search(const Query& query, int flips, std::int64_t work, Find& best) {
    query_ = &query;
    best_ = &best;
    complete_ = true;
    const std::int64_t masks = std::int64_t{1} << query.switches.size();
    const auto starts = masks * static_cast<std::int64_t>(query.windows.size());
    const std::int64_t last_work = watch_.work() + work;
    const std::uint64_t stride = random_.next() | 1, offset = random_.next();
    const double least_score = static_cast<double>(query.start.cut) + flips * query.least_change;
    for (std::int64_t start = 0; start < starts && worth_trying(least_score); ++start) {
        const std::int64_t left = last_work - watch_.work();
        if (watch_.spend(20 + 4 * static_cast<std::int64_t>(query.switches.size())) || left <= 0) return false;
        // No start may use up the work of all the others.
        work_limit_ = watch_.work() + (query.thorough ? left : left / std::min<std::int64_t>(starts - start, 4));
        window_ = &query.windows[static_cast<std::size_t>(start) % query.windows.size()];
        const std::uint64_t mask = static_cast<std::uint64_t>(start) / query.windows.size() * stride + offset;
        Step step{query.start.weight, static_cast<double>(query.start.cut), static_cast<Vertex>(sorted_.size())};
        chosen_.clear();
        for (std::size_t bit = 0; bit < query.switches.size(); ++bit) {
            if (!(mask >> bit & 1)) continue;
            chosen_.push_back(query.switches[bit]);
            step.weight += query.start.weight_change(part_, chosen_.back());
        }
        if (flips == 0)
            consider(step.weight, step.cut, -1);
        else
            extend(step, flips);
    }
    return complete_;
}

void Lookup::apply(const Find& find, Colouring& colouring) const {
    for (Vertex v : find.flips) colouring.flip(part_, v);
}

Lookup::Step Lookup::after_flip(const Step& step, Vertex position) const {
    const Vertex v = sorted_[position];
    bool undone = false;
    for (Vertex top : chosen_) undone ^= (top <= v) & (v < part_.end(top));
    const Weight change = query_->start.weight_change(part_, v);
    return {step.weight + (undone ? -change : change),
            step.cut + static_cast<double>(query_->start.cut_change(part_, v)), position};
}

bool Lookup::out_of_work() {
    const bool out = watch_.stopped() || watch_.work() > work_limit_;
    complete_ &= !out;
    return out;
}

// Calls `visit` with positions of the bucket, from a random one on, for as long as it returns true.
template <class Visit>
void Lookup::visit_bucket(Vertex bucket, Vertex limit, Visit&& visit) {
    const Vertex first = starts_[bucket], count = std::min(starts_[bucket + 1], limit) - first;
    const Vertex tries = query_->thorough ? count : std::min(count, bucket <= fine_ ? 12 : 64);
    // Neighbours in a bucket are near each other in the tree, so a sample is spread out.
    const Vertex stride = count == tries ? 1 : count / tries;
    Vertex offset = count == 1 ? 0 : random_.below(count);
    for (Vertex tried = 0; tried < tries; ++tried) {
        watch_.spend(40);
        if (can_flip(sorted_[first + offset]) && !visit(first + offset)) return;
        offset += offset + stride < count ? stride : stride - count;
    }
    complete_ &= tries == count;
}

// Recursion is over the flips, of which there are only a few.
void Lookup::extend(const Step& step, int flips) {
    if (flips == 1) {
        const int sign = step.weight < window_->ideal ? 1 : -1;
        finish(step, sign);
        finish(step, -sign);
        return;
    }
    watch_.spend(20);
    // The next flip is the heaviest of those to come, so it must make up its share of what is missing.
    const Vertex first = starts_[bucket_of(window_->miss(step.weight) / flips)];
    if (first >= step.limit) return;
    const auto going_on = [&] { return worth_trying(step.cut + flips * query_->least_change) && !out_of_work(); };
    // Buckets are drawn evenly over the ranks of their weights, since the light ones hold nearly all subtrees.
    const double skew = random_.fraction();
    const Vertex drawn = step.limit - 1 - static_cast<Vertex>(skew * skew * skew * (step.limit - first));
    const Vertex opening = starts_[bucket_at(drawn)];
    Vertex position = opening;
    do {
        const Vertex bucket = bucket_at(position);
        visit_bucket(bucket, step.limit, [&](Vertex chosen) {
            const Step next = after_flip(step, chosen);
            if (!worth_trying(next.cut + (flips - 1) * query_->least_change)) return true;
            chosen_.push_back(sorted_[chosen]);
            extend(next, flips - 1);
            chosen_.pop_back();
            return going_on();
        });
        position = starts_[bucket + 1] < step.limit ? starts_[bucket + 1] : first;
    } while (position != opening && going_on());
}

// Looks for a last flip that adds weight (sign 1) or takes it away, starting from the ideal one.
void Lookup::finish(const Step& step, int sign) {
    watch_.spend(16);
    const Weight least = sign > 0 ? window_->low - step.weight : step.weight - window_->high;
    const Weight most = sign > 0 ? window_->high - step.weight : step.weight - window_->low;
    if (most <= 0) return;
    const Vertex first = starts_[bucket_of(std::max(least, Weight{0}))];
    const Vertex limit = std::min(starts_[bucket_of(most) + 1], step.limit);
    if (first >= limit) return;

    const double least_score = step.cut + query_->least_change;
    const auto try_bucket = [&](Vertex position) {
        const Weight near = std::clamp(step.weight + sign * std::min(part_.below(sorted_[position]), most),
                                       window_->low, window_->high);
        const double floor = least_score + query_->goal.penalty(*window_, near);
        if (!worth_trying(floor) || out_of_work()) return false;
        visit_bucket(bucket_at(position), limit, [&](Vertex chosen) {
            const Step next = after_flip(step, chosen);
            consider(next.weight, next.cut, sorted_[chosen]);
            return worth_trying(floor);
        });
        return true;
    };
    const Weight ideal = std::max(sign * (window_->ideal - step.weight), Weight{0});
    Vertex up = std::clamp(starts_[bucket_of(ideal)], first, limit), down = up;
    while (up < limit || down > first) {
        const bool rising =
            down == first || (up < limit && part_.below(sorted_[up]) - ideal < ideal - part_.below(sorted_[down - 1]));
        if (rising)
            up = try_bucket(up) ? starts_[bucket_at(up) + 1] : limit;
        else
            down = try_bucket(down - 1) ? starts_[bucket_at(down - 1)] : first;
    }
}

void Lookup::consider(Weight weight, double cut, Vertex last) {
    if (weight < window_->low || weight > window_->high) return;
    const double score = cut + query_->goal.penalty(*window_, weight);
    if (score >= best_->score) return;
    best_->score = score;
    best_->window = window_;
    best_->flips = chosen_;
    if (last >= 0) best_->flips.push_back(last);
}

}  // namespace treepart
