#pragma once

#include <algorithm>
#include <bit>

#include "connected/carve.hpp"

namespace treepart {

using Key = std::uint64_t;  // how many untagged pieces of each kind are finished, one bit field a kind

// The summed limits of some pieces. They are floating point because many caps together may pass 2^63.
struct Room {
    double low = 0;
    double high = 0;
    double aim = 0;  // a weight between the two; the aims of all pieces sum to the weight of the forest

    Room plus(const Room& other, double times = 1) const {
        return {low + times * other.low, high + times * other.high, aim + times * other.aim};
    }
};

// Counts pieces by kind, and knows what room the pieces that are still to come have.
class Tally {
  public:
    struct Reading {
        std::int64_t pieces = 0;
        Room used;
        Weight largest_left = 0;  // the greatest cap of a piece that may still come
        bool complete = true;     // whether each kind has its least number
    };

    Tally(const Carving& carving, Weight total) : kinds_(carving.kinds), steps_(kinds_.size()) {
        for (std::size_t kind = 0; kind < kinds_.size(); ++kind) {
            const auto& [low, high, least, most] = kinds_[kind];
            all_ = all_.plus({least ? static_cast<double>(low) : 0, static_cast<double>(high), 0},
                             static_cast<double>(std::max<std::int64_t>(most, 0)));
            if (most != 0) untagged_.push_back(static_cast<std::int32_t>(kind));
            if (most > 0) add_field(kind);
            if (most == Kind::any_number) endless_ = true;
            if (most == Kind::any_number) always_left_ = std::max(always_left_, high);
        }
        for (const auto tag : carving.tags) {
            if (tag < 0) continue;
            all_ = all_.plus(room_of(tag));
            always_left_ = std::max(always_left_, kinds_[tag].high);
        }
        if (all_.high > all_.low) fullness_ = (static_cast<double>(total) - all_.low) / (all_.high - all_.low);
        margin_ = 1e-8 * (all_.high + static_cast<double>(total));
    }

    bool fits_in_a_key() const { return bits_ <= 64; }
    const std::vector<std::int32_t>& untagged_kinds() const { return untagged_; }
    Key step(std::int32_t kind) const { return steps_[kind]; }
    // Each field has a spare top bit, which the bias sets when the count passes `most`.
    bool within_counts(Key key) const { return ((key + bias_) & spare_bits_) == 0; }

    Room room_of(std::int32_t kind) const {
        const auto low = static_cast<double>(kinds_[kind].low), high = static_cast<double>(kinds_[kind].high);
        return {low, high, low + fullness_ * (high - low)};
    }

    Reading read(Key key) const {
        Reading reading{0, {}, always_left_};
        for (const auto& [kind, shift, mask] : fields_) {
            const auto count = static_cast<std::int64_t>(key >> shift & mask);
            reading.pieces += count;
            reading.used = reading.used.plus(room_of(kind), static_cast<double>(count));
            reading.complete = reading.complete && count >= kinds_[kind].least;
            if (count < kinds_[kind].most) reading.largest_left = std::max(reading.largest_left, kinds_[kind].high);
        }
        return reading;
    }

    // False only if the pieces beyond those of `used` surely cannot hold `weight`.
    bool rest_can_hold(const Room& used, Weight weight) const {
        const auto rest = static_cast<double>(weight);
        return rest >= all_.low - used.low - margin_ && (endless_ || rest <= all_.high - used.high + margin_);
    }

  private:
    struct Field {
        std::int32_t kind;
        int shift;
        Key mask;
    };

    void add_field(std::size_t kind) {
        const auto most = static_cast<Key>(kinds_[kind].most);
        const int shift = bits_, width = static_cast<int>(std::bit_width(most));
        bits_ += width + 1;
        if (!fits_in_a_key()) return;
        const Key mask = (Key{1} << width) - 1;
        fields_.push_back({static_cast<std::int32_t>(kind), shift, mask});
        steps_[kind] = Key{1} << shift;
        bias_ |= (mask - most) << shift;
        spare_bits_ |= (mask + 1) << shift;
    }

    const std::vector<Kind>& kinds_;
    std::vector<Key> steps_;
    std::vector<std::int32_t> untagged_;
    std::vector<Field> fields_;
    int bits_ = 0;
    Key bias_ = 0;
    Key spare_bits_ = 0;
    Room all_;
    bool endless_ = false;
    Weight always_left_ = 0;
    double fullness_ = 0;
    double margin_ = 0;
};

}  // namespace treepart
