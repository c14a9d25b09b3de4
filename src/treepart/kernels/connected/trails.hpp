#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "common/types.hpp"

namespace treepart {

using Trail = std::int32_t;  // a set of finished pieces; 0 is the empty set

// Sets of finished pieces that share their parts, so that joining two takes constant time and memory.
class Trails {
  public:
    Trail piece(Vertex top, std::int32_t kind) { return add({~top, kind}); }
    Trail join(Trail first, Trail second) { return first && second ? add({first, second}) : first + second; }

    std::size_t size() const { return links_.size(); }
    bool crowded() const { return links_.size() > crowded_above_; }

    // Frees every set that no state's `trail` needs, and renumbers the others.
    template <class States>
    void collect(States& states) {
        std::vector<Trail> moved(links_.size());
        for (const auto& state : states) moved[state.trail] = 1;
        for (auto trail = links_.size(); trail-- > 1;)
            if (moved[trail] && links_[trail].first > 0) moved[links_[trail].first] = moved[links_[trail].second] = 1;
        moved[0] = 0;
        Trail kept = 1;
        for (std::size_t trail = 1; trail < links_.size(); ++trail) {
            if (!moved[trail]) continue;
            const Link link = links_[trail];
            links_[kept] = link.first > 0 ? Link{moved[link.first], moved[link.second]} : link;
            moved[trail] = kept++;
        }
        links_.resize(kept);
        for (auto& state : states) state.trail = moved[state.trail];
        crowded_above_ = std::max(least_crowd, 2 * (links_.size() + states.size()));
    }

    // Writes the kind of each piece of `trail` at its top vertex.
    void mark(Trail trail, std::vector<std::int32_t>& kinds) const {
        for (std::vector<Trail> pending{trail}; !pending.empty();) {
            const Link link = links_[pending.back()];
            pending.pop_back();
            if (link.first < 0) kinds[~link.first] = link.second;
            if (link.first > 0) pending.insert(pending.end(), {link.first, link.second});
        }
    }

  private:
    static constexpr std::size_t least_crowd = 1 << 16;

    struct Link {  // two earlier sets, or the complement of a piece's top vertex and its kind
        std::int32_t first;
        std::int32_t second;
    };

    Trail add(Link link) {
        links_.push_back(link);
        return static_cast<Trail>(links_.size() - 1);
    }

    std::vector<Link> links_{{0, 0}};
    std::size_t crowded_above_ = least_crowd;
};

}  // namespace treepart
