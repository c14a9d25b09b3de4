#include "text/cells.hpp"

#include <algorithm>

namespace treepart {
namespace {

class Splitter {
  public:
    Splitter(std::string_view text, char delimiter) : text_(text), delimiter_(delimiter) {}

    Cells run(Watch& watch) {
        cells_.texts.pool.reserve(text_.size());
        const auto lines = static_cast<std::size_t>(std::count(text_.begin(), text_.end(), '\n')) + 2;
        const auto rows = std::min(lines, text_.size() / 4);  // a guess that spares the vectors their regrowing
        cells_.texts.offsets.reserve(3 * rows);
        cells_.starts.reserve(rows);
        cells_.lines.reserve(rows);
        cells_.texts.finish();
        for (; at_ < text_.size() && cells_.unclosed_line == 0; ++at_, ++line_) read_row(watch);
        return std::move(cells_);
    }

  private:
    char peek(std::size_t at) const { return at < text_.size() ? text_[at] : '\n'; }
    bool ends_cell(char c) const { return c == '\n' || c == delimiter_ || (delimiter_ == ' ' && c == '\t'); }

    std::size_t after_padding(std::size_t at) const {
        while (peek(at) == ' ' || (peek(at) == '\t' && delimiter_ != '\t')) ++at;
        return at;
    }

    void read_row(Watch& watch) {
        const auto first_line = line_;
        for (;; ++at_) {
            at_ = after_padding(at_);
            if (peek(at_) != '"' || !read_quoted()) read_plain();
            watch.spend(30);
            if (peek(at_) == '\n') break;
        }
        auto& offsets = cells_.texts.offsets;
        while (cells_.texts.size() > cells_.starts.back() && offsets.back() == offsets[offsets.size() - 2])
            offsets.pop_back();
        if (cells_.texts.size() == cells_.starts.back()) return;
        cells_.starts.push_back(cells_.texts.size());
        cells_.lines.push_back(first_line);
    }

    void read_plain() {
        const auto start = at_;
        while (!ends_cell(peek(at_))) ++at_;
        auto end = at_;
        while (end > start && is_blank(text_[end - 1])) --end;
        cells_.texts.append(text_.substr(start, end - start));
        cells_.texts.finish();
    }

    bool read_quoted() {
        auto close = text_.find('"', at_ + 1);
        while (close != text_.npos && peek(close + 1) == '"') close = text_.find('"', close + 2);
        if (close == text_.npos) return give_up();
        const auto inside = text_.substr(at_ + 1, close - at_ - 1);
        const auto breaks = static_cast<std::int32_t>(std::count(inside.begin(), inside.end(), '\n'));
        const auto next = delimiter_ == ' ' ? close + 1 : after_padding(close + 1);
        if (!ends_cell(peek(next))) return breaks > 0 && give_up();
        for (std::size_t at = 0; at < inside.size(); at += inside[at] == '"' ? 2 : 1)
            cells_.texts.append(inside.substr(at, 1));
        cells_.texts.finish_trimmed();
        line_ += breaks;
        at_ = next;
        return true;
    }

    bool give_up() {
        cells_.unclosed_line = line_;
        at_ = text_.size();
        return true;
    }

    std::string_view text_;
    char delimiter_;
    std::size_t at_ = 0;
    std::int32_t line_ = 1;
    Cells cells_;
};

}  // namespace

Cells split_cells(std::string_view text, char delimiter, Watch& watch) { return Splitter(text, delimiter).run(watch); }

}  // namespace treepart
