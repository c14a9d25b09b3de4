// Puts the pieces of a forest one after another. Without that, a piece that hangs below another would lie in the
// middle of it, and subtrees would not be runs.
#pragma once

#include <utility>

#include "split/part.hpp"

namespace treepart {

class PieceSorter {
  public:
    // Parts each node from a parent of another colour and sorts the pieces, those of colour 0 first. Returns how
    // many nodes have that colour; parents are counted from the start of their own colour's nodes.
    template <class ColourOf>
    Vertex sort(std::span<Node> nodes, ColourOf colour_of) {
        const auto size = static_cast<Vertex>(nodes.size());
        if (drafts_.size() < nodes.size()) with_room(drafts_, nodes.size()).resize(nodes.size());
        pieces_.clear();
        Vertex piece = -1, length = 0;  // of the current piece, which mostly stays the same
        for (Vertex v = 0; v < size; ++v) {
            const auto [id, parent] = nodes[v];
            const bool joined = parent >= 0 && colour_of(parent) == colour_of(v);
            const Vertex own = joined ? drafts_[parent].piece : static_cast<Vertex>(pieces_.size());
            if (own != piece) {
                if (!joined) pieces_.push_back({0, 0, colour_of(v)});
                if (piece >= 0) pieces_[piece].size = length;
                piece = own;
                length = pieces_[piece].size;
            }
            drafts_[v] = {id, joined ? drafts_[parent].rank : -1, piece, length++};
        }
        if (piece >= 0) pieces_[piece].size = length;

        Vertex counts[2] = {0, 0};
        for (Piece& each : pieces_) each.start = std::exchange(counts[each.colour], counts[each.colour] + each.size);
        Node* const homes[2] = {nodes.data(), nodes.data() + counts[0]};
        for (Vertex v = 0; v < size; ++v) {
            const Draft& draft = drafts_[v];
            const Piece& home = pieces_[draft.piece];
            homes[home.colour][home.start + draft.rank] = {draft.id,
                                                           draft.parent_rank < 0 ? -1 : home.start + draft.parent_rank};
        }
        return counts[0];
    }
    void sort(std::span<Node> nodes) {
        sort(nodes, [](Vertex) { return Colour{0}; });
    }

  private:
    struct Piece {
        Vertex size, start;
        Colour colour;
    };
    struct Draft {
        Vertex id, parent_rank, piece, rank;  // ranks are places within the piece
    };
    std::vector<Piece> pieces_;
    std::vector<Draft> drafts_;
};

}  // namespace treepart
