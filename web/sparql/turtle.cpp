#include "web/sparql/turtle.hpp"

#include <fmt/core.h>

#include "base/text/regex.hpp"
#include "base/text/strings.hpp"

namespace formsql::sparql {
namespace {

/// Matches the first token of a text, with the white space before it. The length of a prefix is bounded,
/// since the search for its colon may be repeated.
Regex turtle_token() {
    const auto strings = [](char mark) {
        return fmt::format(R"({0}{0}{0}(?:{0}?{0}?(?:[^{0}\\]|\\.))*{0}{0}{0}|{0}(?:[^{0}\\\n\r]|\\.)*{0})",
                           mark);
    };
    return Regex("^\\s*(?:" +
                 join({R"(#[^\n\r]*)", R"(<[^<>\x00-\x20]*>)", strings('"'), strings('\''),
                       R"((?:[a-zA-Z_][-\w.]{0,63})?:(?:\.*(?:[-\w:%[:^ascii:]]|\\.))*)",
                       R"([-+]?(?:\d*\.)?\d+(?:[eE][-+]?\d+)?)", R"(@[a-zA-Z][-a-zA-Z\d]*)",
                       R"((?:a|true|false|(?i:prefix|base|version|graph))\b)", R"(\^\^|<<|>>|[][(){}.,;|~])"},
                      "|") +
                 ")");
}

/// Follows the tokens of a text, to tell where a statement ends.
class Statements {
public:
    /// Returns false if the token cannot stand here.
    bool take(std::string_view token) {
        if (token == "(" || token == "[" || token == "{") ++depth_;
        if (token == ")" || token == "]" || token == "}") --depth_;
        if (length_ == 0) begin(token);
        ++length_;
        const bool is_full_stop = depth_ == 0 && token == ".";
        if (is_full_stop && length_ < shortest_) return false;
        const bool ends_graph = depth_ == 0 && token == "}" && !follows_bar_;
        if (is_full_stop || ends_graph || (!has_full_stop_ && length_ == shortest_)) length_ = 0;
        follows_bar_ = token == "|";
        return depth_ >= 0;
    }

    bool have_ended() const { return length_ == 0 && depth_ == 0; }

private:
    void begin(std::string_view token) {
        const std::string word = folded(token);
        has_full_stop_ = !has_word("prefix base version", word);
        shortest_ = (has_word("base @base version @version", word) ? 2U : 3U) + (has_full_stop_ ? 1U : 0U);
    }

    int64_t depth_ = 0;
    size_t length_ = 0;  // This and shortest_ count the tokens of the current statement.
    size_t shortest_ = 0;
    bool has_full_stop_ = true;
    bool follows_bar_ = false;  // After a bar, a brace ends an annotation and not a graph.
};

}  // namespace

bool is_whole_turtle(std::string_view text) {
    static const Regex syntax = turtle_token();
    Statements statements;
    size_t count = 0;
    bool is_comment = false;
    for (text = trimmed(text); !text.empty(); ++count) {
        const std::optional<std::string> token = syntax.find(text);
        if (!token) return false;
        is_comment = trimmed(*token).starts_with('#');
        if (!is_comment && !statements.take(trimmed(*token))) return false;
        text.remove_prefix(token->size());
    }
    // Fuseki reports a timeout in comments at the end. Virtuoso writes an empty graph as one comment.
    return statements.have_ended() && (!is_comment || count == 1);
}

}  // namespace formsql::sparql
