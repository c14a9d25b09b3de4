#pragma once

#include <algorithm>

#include "common/types.hpp"

namespace treepart {

// The least cost at which a search has met each state. Whole keys are compared, so two states are never confused.
// When its memory is used up it forgets everything.
class Memo {
  public:
    using Word = std::uint32_t;

    // Build the key of a state with these, and then ask `met`.
    void add(Word word) { words_.push_back(word); }
    void add_wide(std::uint64_t value) { add(static_cast<Word>(value)), add(static_cast<Word>(value >> 32)); }

    // Records the visit, and says whether an earlier one cost no more.
    bool met(Cost cost) {
        const auto length = static_cast<Word>(words_.size() - entry_ - header);
        std::uint64_t mixed = length;
        for (std::size_t index = entry_ + header; index < words_.size(); ++index)
            mixed = (mixed ^ words_[index]) * 0x9e3779b97f4a7c15, mixed ^= mixed >> 32;
        words_[entry_] = length;
        Slot& slot = slot_of(static_cast<Word>(mixed));
        const bool known = slot.entry != 0;
        if (!known) slot = {static_cast<Word>(mixed), static_cast<Word>(entry_)};
        Word* least = &words_[slot.entry + 1];
        const bool no_better = known && (Cost{least[0]} << 32 | least[1]) <= cost;
        if (!no_better) least[0] = static_cast<Word>(cost >> 32), least[1] = static_cast<Word>(cost);
        if (!known) make_room();
        words_.resize(entry_ + header);
        return no_better;
    }

  private:
    static constexpr std::size_t header = 3;  // the key's length, and the cost
    static constexpr std::size_t most_words = 30'000'000;

    struct Slot {
        Word hash, entry;  // entry 0 marks a free slot
    };

    Slot& slot_of(Word hash) {
        const auto key = words_.begin() + entry_;
        for (std::size_t index = hash;; ++index) {
            Slot& slot = slots_[index & (slots_.size() - 1)];
            const auto other = words_.begin() + slot.entry;
            if (slot.entry == 0) return slot;
            if (slot.hash == hash && *other == *key && std::equal(key + header, words_.end(), other + header))
                return slot;
        }
    }

    void make_room() {
        entry_ = words_.size();
        if (entry_ > most_words) {
            entry_ = 1, count_ = 0;
            std::fill(slots_.begin(), slots_.end(), Slot{});
        } else if (2 * ++count_ > slots_.size()) {
            std::vector<Slot> wider(2 * slots_.size());
            for (const Slot& slot : slots_) {
                if (slot.entry == 0) continue;
                std::size_t index = slot.hash;
                while (wider[index & (wider.size() - 1)].entry != 0) ++index;
                wider[index & (wider.size() - 1)] = slot;
            }
            slots_ = std::move(wider);
        }
    }

    std::vector<Word> words_ = std::vector<Word>(1 + header);
    std::vector<Slot> slots_ = std::vector<Slot>(64);
    std::size_t entry_ = 1, count_ = 0;  // where the key that is being built starts, and how many are kept
};

}  // namespace treepart
