#pragma once

#include <cstdint>
#include <utility>

namespace treepart {

// SplitMix64. The standard distributions differ between libraries, and one seed must give one answer.
class Random {
  public:
    explicit Random(std::uint64_t seed) : state_(seed) {}

    std::uint64_t next() {
        std::uint64_t z = state_ += 0x9e3779b97f4a7c15;
        z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
        z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
        return z ^ (z >> 31);
    }
    // One of 0 .. count - 1.
    int below(std::size_t count) { return static_cast<int>(((next() >> 32) * count) >> 32); }
    // In [0, 1).
    double fraction() { return static_cast<double>(next() >> 11) * 0x1p-53; }

    template <class Items>
    void shuffle(Items& items) {
        for (auto left = items.size(); left > 1; --left) std::swap(items[left - 1], items[below(left)]);
    }

  private:
    std::uint64_t state_;
};

}  // namespace treepart
