#include "text/newick.hpp"

#include <string>

namespace treepart {
namespace {

struct Fault {
    const char* key;
    std::size_t at;
};

bool ends_word(char c) { return c == '(' || c == ')' || c == ',' || c == ':' || c == ';' || c == '[' || c == ']'; }

// The branch marks of PAML (#1, $1) and of HyPhy, jplace and SIMMAP ({...}).
bool is_mark(char c) { return c == '#' || c == '$' || c == '{'; }

class Scanner {
  public:
    Scanner(std::string_view text, std::size_t start, Watch& watch) : text_(text), at_(start), watch_(watch) {}

    Newick run(std::int32_t max_depth, Vertex max_vertices) {
        try {
            for (skip_filler(); !done() && peek() == ';'; skip_filler()) ++at_;
            if (!done()) read_tree(max_depth, max_vertices);
            tree_.end = at_;
        } catch (const Fault& fault) {
            tree_ = {};
            tree_.fault = fault.key;
            tree_.end = fault.at;
        }
        return std::move(tree_);
    }

  private:
    bool done() const { return at_ >= text_.size(); }
    char peek() const { return done() ? ';' : text_[at_]; }

    void read_tree(std::int32_t max_depth, Vertex max_vertices) {
        Vertex open = -1;
        for (std::int32_t depth = 0;;) {
            skip_filler();
            auto vertex = static_cast<Vertex>(tree_.parents.size());
            if (vertex == max_vertices) throw Fault{"size", at_};
            tree_.parents.push_back(open);
            tree_.own.push_back(0);
            watch_.spend(50);
            if (peek() == '(') {
                if (++depth > max_depth) throw Fault{"depth", at_};
                open = vertex;
                ++at_;
                continue;
            }
            for (read_vertex(vertex); peek() == ')' && open >= 0; read_vertex(vertex)) {
                vertex = std::exchange(open, tree_.parents[open]);
                --depth;
                ++at_;
                watch_.spend(50);
            }
            if (open < 0) return end_tree();
            if (peek() != ',') throw Fault{peek() == ';' ? "unclosed" : peek() == '(' ? "comma" : "stray", at_};
            ++at_;
        }
    }

    void end_tree() {
        if (peek() == ';') {
            at_ += done() ? 0 : 1;
        } else if (peek() != '(') {
            throw Fault{peek() == ')' ? "unopened" : peek() == ',' ? "outside" : "stray", at_};
        } else if (tree_.parents.size() == 1 || text_[at_ - 1] != '\n') {
            throw Fault{"comma", at_};
        }
    }

    void read_vertex(Vertex vertex) {
        tree_.own[vertex] = tree_.texts.size();
        skip_filler();
        if (peek() == '\'' || peek() == '"') {
            read_quoted_label();
        } else {
            read_plain_label();
        }
        if (peek() == ':') tree_.texts.append(read_number());
        tree_.texts.finish();
        while (peek() == ':') read_number();  // the support and probability of Rich Newick
    }

    void read_plain_label() {
        auto& pool = tree_.texts.pool;
        while (!ends_word(peek()) || peek() == '[') {
            if (peek() == '[') {
                skip_comment();
            } else if (text_[at_++] != '\n') {  // programs wrap long lines in the middle of a label
                pool.push_back(static_cast<std::uint8_t>(text_[at_ - 1]));
            }
        }
        tree_.texts.finish_trimmed();
    }

    void read_quoted_label() {
        const auto start = at_;
        const char quote = text_[start];
        const auto close = closing_quote();
        at_ = close + 1;
        while (peek() == ' ') ++at_;
        if (!ends_word(peek()) && !is_blank(peek()) && !is_mark(peek()) && peek() != quote) {
            // The quotes are part of a longer name, such as 'Nostoc azollae' 0708.
            for (at_ = start; at_ <= close; ++at_)
                if (peek() != '\n') tree_.texts.append(text_.substr(at_, 1));
            return read_plain_label();
        }
        for (auto at = start + 1; at < close; ++at) {
            if (text_[at] == quote && text_[at + 1] == quote) ++at;
            if (text_[at] != '\n') tree_.texts.append(text_.substr(at, 1));
        }
        tree_.texts.finish();
        skip_marks();
        if (!ends_word(peek())) throw Fault{"comma", at_};
    }

    // A quote that is doubled does not close the label. Nor does the apostrophe of 'O'Hara', which has a letter
    // after it and another quote before any punctuation.
    std::size_t closing_quote() const {
        const char quote = text_[at_];
        for (auto at = text_.find(quote, at_ + 1); at != text_.npos; at = text_.find(quote, at + 1)) {
            auto next = at + 1;
            while (next < text_.size() && text_[next] != quote && !ends_word(text_[next])) ++next;
            if (next == text_.size() || text_[next] != quote || is_blank(text_[at + 1])) return at;
            if (next == at + 1) ++at;
        }
        throw Fault{"quote", at_};
    }

    // The number after a colon, which may be absent.
    std::string_view read_number() {
        ++at_;
        skip_filler();
        const auto start = at_;
        number_.clear();
        take("+-");
        if (skip_word("infinity") || skip_word("inf") || skip_word("nan") || skip_word("na")) {
            number_.clear();  // a length that the program could not estimate
            skip_marks();
            if (!ends_word(peek())) throw Fault{"length", start};
            return number_;
        }
        auto digits = take_digits();
        if (take(".")) digits += take_digits();
        if (digits > 0 && take("eE")) {
            take("+-");
            digits = take_digits();
        }
        skip_marks();
        if ((digits == 0 && !number_.empty()) || !ends_word(peek())) throw Fault{"length", start};
        return number_;
    }

    bool skip_word(std::string_view lower_case) {
        for (std::size_t i = 0; i < lower_case.size(); ++i)
            if (at_ + i >= text_.size() || (text_[at_ + i] | 0x20) != lower_case[i]) return false;
        at_ += lower_case.size();
        return true;
    }

    bool take(std::string_view choices) {
        auto at = at_;
        if (peek() == '\n' && at + 1 < text_.size()) ++at;  // a wrapped line
        if (done() || choices.find(text_[at]) == choices.npos) return false;
        number_.push_back(text_[at]);
        at_ = at + 1;
        return true;
    }

    std::size_t take_digits() {
        const auto before = number_.size();
        do {
            while (is_digit(peek())) number_.push_back(text_[at_++]);
        } while (take("0123456789"));
        return number_.size() - before;
    }

    void skip_marks() {
        for (skip_filler(); is_mark(peek()); skip_filler()) {
            const auto close = peek() == '{' ? text_.find_first_of("{}();", at_ + 1) : text_.npos;
            if (close != text_.npos && text_[close] == '}') at_ = close;  // SIMMAP has commas and colons in there
            while (!ends_word(peek()) && !is_blank(peek())) ++at_;
        }
    }

    void skip_filler() {
        while (is_blank(peek()) || peek() == '[') {
            if (peek() == '[') {
                skip_comment();
            } else {
                ++at_;
            }
        }
    }

    void skip_comment() {
        const auto start = at_;
        std::int32_t depth = 0;
        do {
            if (done()) throw Fault{"comment", start};
            depth += (peek() == '[') - (peek() == ']');
            ++at_;
        } while (depth > 0);
        watch_.spend(static_cast<std::int64_t>(at_ - start));
    }

    std::string_view text_;
    std::size_t at_;
    Watch& watch_;
    std::string number_;
    Newick tree_;
};

}  // namespace

Newick scan_newick(std::string_view text, std::size_t start, std::int32_t max_depth, Vertex max_vertices,
                   Watch& watch) {
    return Scanner(text, start, watch).run(max_depth, max_vertices);
}

}  // namespace treepart
