#pragma once

#include <algorithm>

#include "common/types.hpp"

namespace treepart {

// The least cost at which a search has met each state. Whole keys are compared, so two states are never confused.
// When its memory is used up it forgets everything.
class Memo {
  public:
    Memo(std::size_t key_words, std::size_t bytes)
        : stride_(key_words + 1), most_(std::max<std::size_t>(bytes / (16 * stride_ + 32), 1)), slots_(64) {}

    // Records the visit, and says whether an earlier one cost no more.
    bool met(View<std::uint64_t> key, Cost cost) {
        if (count() == most_) entries_.clear(), std::fill(slots_.begin(), slots_.end(), 0);
        if (2 * count() >= slots_.size()) grow();
        std::uint32_t& slot = slot_of(key);
        if (slot == 0) {
            entries_.insert(entries_.end(), key.begin(), key.end());
            entries_.push_back(static_cast<std::uint64_t>(cost));
            slot = static_cast<std::uint32_t>(count());
            return false;
        }
        std::uint64_t& least = entries_[slot * stride_ - 1];
        if (least <= static_cast<std::uint64_t>(cost)) return true;
        least = static_cast<std::uint64_t>(cost);
        return false;
    }

  private:
    std::size_t count() const { return entries_.size() / stride_; }
    View<std::uint64_t> key_of(std::size_t number) const { return {&entries_[(number - 1) * stride_], stride_ - 1}; }

    std::uint32_t& slot_of(View<std::uint64_t> key) {
        std::uint64_t hash = 0;
        for (std::uint64_t word : key) hash = (hash ^ word) * 0x9e3779b97f4a7c15, hash ^= hash >> 32;
        for (;; ++hash) {
            std::uint32_t& slot = slots_[hash & (slots_.size() - 1)];
            if (slot == 0 || std::ranges::equal(key, key_of(slot))) return slot;
        }
    }
    void grow() {
        slots_.assign(2 * slots_.size(), 0);
        for (std::size_t number = 1; number <= count(); ++number)
            slot_of(key_of(number)) = static_cast<std::uint32_t>(number);
    }

    std::size_t stride_, most_;
    std::vector<std::uint64_t> entries_;  // a key, then its cost
    std::vector<std::uint32_t> slots_;    // entries counted from 1; 0 is free
};

}  // namespace treepart
