// The two-way lookup. Flipping the colours below a few edges changes the weight of a colour by a signed sum of
// subtree weights. All edges but the last are enumerated, heaviest first, and the last is looked up by weight.
#pragma once

#include "common/random.hpp"
#include "common/watch.hpp"
#include "split/goal.hpp"
#include "split/part.hpp"

namespace treepart {

class Lookup {
  public:
    struct Query {
        const Colouring& start;
        const Goal& goal;
        View<Window> windows;   // of the goal
        View<Vertex> switches;  // roots to try in both colours, on top of the flips that are counted
        View<Colour> frozen;    // the subtrees that may not be flipped; if empty, those of the roots
        double least_change;    // that a flip can make to the cut
        double tolerance;       // a score this near to the least possible ends the search
        bool thorough;          // try every subtree of a weight, and not just a few
    };
    struct Find {
        double score;  // cut plus penalty. Set it to the score to beat.
        const Window* window = nullptr;
        std::vector<Vertex> flips = {};  // ancestors first
    };

    Lookup(const Part& part, Random& random, Watch& watch) : part_(part), random_(random), watch_(watch) {}

    // Sorts the subtrees by weight. Call it whenever the part has changed.
    void index();
    View<Vertex> lightest_first() const { return sorted_; }
    // Improves `best` with sets of exactly `flips` subtrees. Says whether it left out none that would be better
    // by more than the tolerance.
    bool search(const Query& query, int flips, std::int64_t work, Find& best);
    void apply(const Find& find, Colouring& colouring) const;

  private:
    struct Step {
        Weight weight;  // of colour 1
        double cut;
        Vertex limit;  // further flips come before this position in the index
    };

    Vertex bucket_of(Weight weight) const {
        weight = std::min(weight, part_.total());
        return static_cast<Vertex>(std::min(weight, fine_ + (weight >> shift_)));
    }
    Vertex bucket_at(Vertex position) const { return bucket_of(part_.below(sorted_[position])); }
    bool can_flip(Vertex v) const { return query_->frozen.empty() ? part_.parent(v) >= 0 : !query_->frozen[v]; }
    bool worth_trying(double least_score) const {
        return least_score + query_->tolerance < best_->score || (!best_->window && least_score < best_->score);
    }
    Step after_flip(const Step& step, Vertex position) const;
    bool out_of_work();
    template <class Visit>
    void visit_bucket(Vertex bucket, Vertex limit, Visit&& visit);
    void extend(const Step& step, int flips);
    void finish(const Step& step, int sign);
    void consider(Weight weight, double cut, Vertex last);

    const Part& part_;
    Random& random_;
    Watch& watch_;
    Weight fine_ = 0;             // about so many of the lightest weights have a bucket each
    int shift_ = 0;               // heavier subtrees share one if their weights agree but for so many low bits
    std::vector<Vertex> sorted_;  // by bucket, and within one with descendants before ancestors
    std::vector<Vertex> starts_;  // of each bucket

    const Query* query_ = nullptr;
    const Window* window_ = nullptr;
    Find* best_ = nullptr;
    std::vector<Vertex> chosen_;
    std::int64_t work_limit_ = 0;
    bool complete_ = true;
};

}  // namespace treepart
