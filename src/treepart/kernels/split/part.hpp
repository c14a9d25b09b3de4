// The forest that some of the vertices induce, and a colouring of it with two colours.
#pragma once

#include <algorithm>

#include "common/memory.hpp"
#include "common/types.hpp"

namespace treepart {

struct Node {
    Vertex id;      // in the whole forest
    Vertex parent;  // as a position among the nodes; -1 if the parent is not one of them
};

using Colour = std::uint8_t;
constexpr Colour unpinned = 2;

// Vertices go by their positions here, which are in preorder.
class Part {
  public:
    explicit Part(const Forest& forest) : forest_(forest) {}

    void measure(View<Node> nodes) {
        nodes_ = nodes;
        with_room(below_, nodes.size() + 1).assign(nodes.size() + 1, 0);
        with_room(sizes_, nodes.size() + 1).assign(nodes.size() + 1, 1);
        for (Vertex v = size(); v-- > 0;) {
            const Vertex above = nodes[v].parent + 1;
            below_[above] += below_[v + 1] += weight(v);
            sizes_[above] += sizes_[v + 1];
        }
        roots.clear();
        for (Vertex v = 0; v < size(); v = end(v)) roots.push_back(v);
        pins.clear();
    }

    Vertex size() const { return static_cast<Vertex>(nodes_.size()); }
    Weight total() const { return below_[0]; }
    Vertex parent(Vertex v) const { return nodes_[v].parent; }
    Weight weight(Vertex v) const { return forest_.weights[nodes_[v].id]; }
    Cost cost(Vertex v) const { return parent(v) < 0 ? 0 : forest_.costs[nodes_[v].id]; }
    Weight below(Vertex v) const { return below_[v + 1]; }    // the weight of v's subtree
    Vertex end(Vertex v) const { return v + sizes_[v + 1]; }  // the first vertex after that subtree
    Colour pin(Vertex v) const { return pins.empty() ? unpinned : pins[v]; }

    std::vector<Vertex> roots;
    std::vector<Colour> pins;  // empty if no vertex is pinned

  private:
    Forest forest_;
    View<Node> nodes_;
    std::vector<Weight> below_;  // slot 0 stands for a root above all roots
    std::vector<Vertex> sizes_;
};

struct Colouring {
    void clear(const Part& part) {
        colours.assign(part.size(), 0);
        weight = cut = 0;
    }
    bool is_cut(const Part& part, Vertex v) const {
        return part.parent(v) >= 0 && colours[v] != colours[part.parent(v)];
    }
    // What flipping the subtree of v adds to the cut, and to the weight if the subtree has one colour.
    Cost cut_change(const Part& part, Vertex v) const { return is_cut(part, v) ? -part.cost(v) : part.cost(v); }
    Weight weight_change(const Part& part, Vertex v) const { return colours[v] ? -part.below(v) : part.below(v); }

    // The subtree of v must have one colour.
    void flip(const Part& part, Vertex v) {
        cut += cut_change(part, v);
        weight += weight_change(part, v);
        std::fill(colours.begin() + v, colours.begin() + part.end(v), static_cast<Colour>(1 - colours[v]));
    }
    void recount(const Part& part) {
        weight = cut = 0;
        for (Vertex v = 0; v < part.size(); ++v) {
            weight += colours[v] ? part.weight(v) : 0;
            cut += is_cut(part, v) ? part.cost(v) : 0;
        }
    }

    std::vector<Colour> colours;
    Weight weight = 0;  // of colour 1
    Cost cut = 0;
};

}  // namespace treepart
