// Keeping a list of states short.
#pragma once

#include <span>

#include "connected/tally.hpp"
#include "connected/trails.hpp"

namespace treepart {

// One way to cut some subtrees: the finished pieces, and the open piece that joins their parent's.
struct State {
    Key key;
    std::int32_t tag;  // of the open piece
    Trail trail;
    Weight weight;  // of the open piece
    Cost cost;
    Trail other_trail;  // joined to `trail` once the state has survived the sieve
};

// What the states of one list have in common.
struct Scope {
    Weight weight = 0;
    Room tagged;               // of the pieces of all tagged vertices in it
    std::int64_t allowed = 0;  // untagged pieces
};

class Sieve {
  public:
    Sieve(const Carving& carving, const Tally& tally, std::size_t width, Weight total);

    // Sorts by key, tag and weight, and drops states that lead nowhere or that others make needless. If more than
    // the width are left, it drops more, and `thinned` becomes true.
    void sift(std::vector<State>& states, const Scope& scope);
    bool thinned() const { return thinned_; }

  private:
    struct Run {  // states with one key and one tag
        std::size_t start;
        std::size_t size;
        double drift;  // how far the finished pieces are from their aims
    };

    std::size_t keep_undominated(std::span<State> run);
    std::size_t keep_heavier_or_cheaper(std::span<State> run) const;
    void thin(std::vector<State>& states);
    State* thin_run(std::span<const State> run, std::size_t quota, State* out) const;

    const std::vector<Kind>& kinds_;
    const Tally& tally_;
    std::size_t width_;
    Weight total_;
    Weight highest_low_ = 0;
    Weight narrowest_;  // the least high - low of a kind with a lower limit
    bool uncapped_ = true;
    bool tags_only_hinder_;  // so that an untagged state can stand in for a tagged one
    bool thinned_ = false;
    std::vector<Run> runs_;
    std::vector<std::size_t> cheaper_;
    std::vector<Weight> next_as_cheap_;
};

}  // namespace treepart
