#include "pieces/supplies.hpp"

#include <algorithm>

namespace treepart {
namespace {

constexpr std::size_t most_cells = std::size_t{1} << 26, most_suitors = std::size_t{1} << 21;
constexpr std::uint8_t dearest = 255;

TREEPART_VECTORISED void lower(std::uint8_t* into, const std::uint8_t* from, std::uint8_t added, std::size_t count) {
    const auto most = static_cast<std::uint8_t>(dearest - added);
    for (std::size_t i = 0; i < count; ++i)
        into[i] = std::min(into[i], static_cast<std::uint8_t>(std::min(from[i], most) + added));
}

}  // namespace

Supplies::Supplies(const Grammar& grammar, const Moves& moves, const Fillings& fillings, Prices prices, Value gap,
                   Watch& watch)
    : grammar_(grammar),
      moves_(moves),
      fillings_(fillings),
      prices_(prices),
      gap_(gap),
      row_of_(grammar.symbols()),
      column_of_(grammar.cap() + 1) {
    std::uint32_t rows = 1, sizes = 0;
    for (Symbol symbol = 0; symbol < grammar.symbols(); ++symbol)
        if (!moves.of(symbol).empty()) row_of_[symbol] = rows++;
    columns_ = std::max<std::size_t>(std::min(most_cells / rows, moves.sizes().size()), 1);
    for (const Size size : moves.sizes()) column_of_[size] = static_cast<std::uint32_t>(sizes++ % columns_);
    while (gap >> coarseness_ >= dearest) ++coarseness_;

    cells_.assign(rows * columns_, dearest);
    for (Symbol symbol = 0; symbol < grammar.symbols(); ++symbol)
        for (const Move& move : moves.of(symbol)) {
            if (move.excess > gap) break;
            supply(symbol, move.rule.left, move.excess);
            supply(symbol, move.rule.right, move.excess);
            if (watch.spend(30 + static_cast<std::int64_t>(columns_) / 8)) return;
        }
}

void Supplies::supply(Symbol symbol, Symbol part, Value excess) {
    const auto added = static_cast<std::uint8_t>(excess >> coarseness_);
    std::uint8_t* row = &cells_[row_of_[symbol] * columns_];
    if (!grammar_.is_piece(part))
        lower(row, &cells_[row_of_[part] * columns_], added, columns_);
    else if (part > 0)
        row[column_of_[part]] = std::min(row[column_of_[part]], added);
}

View<Supplies::Suitor> Supplies::suitors(std::int32_t window, Size room, Watch& watch) {
    if (listed_ > most_suitors) suitors_.clear(), listed_ = 0;
    const auto [entry, fresh] = suitors_.try_emplace(std::int64_t{window} * (grammar_.cap() + 1) + room);
    std::vector<Suitor>& list = entry->second;
    if (!fresh) return list;
    for (const Size size : moves_.sizes()) {
        if (size > room) break;
        const Value loss = fillings_.by_more(window, room) - prices_.of_size[size] - fillings_.any(window, room - size);
        if (size > 1 && loss <= gap_) list.push_back({loss, size});
    }
    std::ranges::sort(list, {}, [](const Suitor& suitor) { return std::pair(suitor.excess, -suitor.size); });
    listed_ += list.size() + 4;
    watch.spend(static_cast<std::int64_t>(3 * moves_.sizes().size() + 60 * list.size()));
    return list;
}

}  // namespace treepart
