#include "web/formats/filter_template.hpp"

#include "base/error.hpp"
#include "base/text/encodings.hpp"
#include "base/text/regex.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

constexpr std::string_view kHole = "{}";
constexpr std::string_view kLuceneSpecials = R"(+-=&|!(){}[]^"~*?:\/ )";

bool has_any_of(std::string_view text, std::string_view characters) {
    return text.find_first_of(characters) != std::string_view::npos;
}

std::string with_backslash_before(std::string_view text, std::string_view characters) {
    std::string result;
    for (const char c : text) {
        if (characters.find(c) != std::string_view::npos) result += '\\';
        result += c;
    }
    return result;
}

/// Whether every language reads a text as the characters that it has. Line breaks end a string in several.
bool is_one_line(std::string_view text) {
    static const Regex breaks(R"([\p{Cc}\p{Zl}\p{Zp}])");
    return is_utf8(text) && !breaks.find(text);
}

bool is_filter_keyword(std::string_view text) {
    return has_word("and or not to in is near null empty true false", folded(text));
}

/// Whether a text is one term with no quotes around it, as "bolt", "PROJ-12" and "v1.2" are.
bool is_plain_term(std::string_view text) {
    static const Regex term(R"([\pL\pN_][\pL\pN\pM_]*(?:[-.][\pL\pN_][\pL\pN\pM_]*)*)");
    return term.matches_whole(text) && !is_filter_keyword(text);
}

}  // namespace

std::string escaped(std::string_view text, Escape escape) {
    std::string result = escape.is_regex ? quote_regex(text) : std::string(text);
    switch (escape.quoting) {
        case Quoting::Sql: return replace_all(result, "'", "''");
        case Quoting::Backslash: return with_backslash_before(result, R"(\")");
        case Quoting::Lucene: return with_backslash_before(result, kLuceneSpecials);
        case Quoting::Unknown:
        case Quoting::Needless: break;
    }
    return result;
}

FilterTemplate::FilterTemplate(std::string text, Escape escape) : text_(std::move(text)), escape_(escape) {
    const size_t first = text_.find(kHole);
    if (first == std::string::npos)
        throw usage_error("the template has no {{}}; put that where the value goes");
    if (escape_.quoting == Quoting::Needless) return;
    const std::string_view whole = text_;
    quote_ = quote_after(whole.substr(0, first), 0);
    for (size_t at = first; at != std::string::npos; at = text_.find(kHole, at + 1)) {
        if (quote_after(whole.substr(0, at), 0) != quote_)
            throw usage_error("the template's holes are quoted in different ways; quote them all alike");
        if (at > 0 && text_[at - 1] == '\\')
            throw usage_error("a backslash before {{}} would escape the value's first character; remove it");
    }
    if (const char open = quote_after(whole, 0); open != 0)
        throw usage_error("the template does not close the quote {}; close it after the {{}}", open);
    static const Regex wild_card(R"([%*]\{\}|\{\}[%*])");
    is_pattern_ = !escape_.is_regex && wild_card.find(text_);
}

/// The quote that is open after `text`, given the one that is open before it.
char FilterTemplate::quote_after(std::string_view text, char open) const {
    const std::string_view marks = escape_.quoting == Quoting::Lucene ? "\"" : "'\"`";
    for (size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '\\' && escape_.quoting != Quoting::Sql) {
            ++at;
        } else if (open == 0 && marks.find(text[at]) != std::string_view::npos) {
            open = text[at];
        } else if (text[at] == open) {
            open = 0;
        }
    }
    return open;
}

bool FilterTemplate::keeps_quotes(std::string_view separator) const {
    return escape_.quoting == Quoting::Needless || quote_after(separator, quote_) == quote_;
}

std::optional<std::string> FilterTemplate::quote(std::string_view value) const {
    if (!is_one_line(value)) return std::nullopt;
    const bool escapes_wild_cards = escape_.quoting == Quoting::Lucene && quote_ == 0;
    if (is_pattern_ && !escapes_wild_cards && has_any_of(value, R"(%*?[\)")) return std::nullopt;
    if (escape_.quoting == Quoting::Needless) return escaped(value, escape_);
    return quote_ != 0 ? within_quotes(value) : outside_quotes(value);
}

std::optional<std::string> FilterTemplate::within_quotes(std::string_view value) const {
    const std::string text = escaped(value, {.is_regex = escape_.is_regex});
    const bool takes_backslashes =
        escape_.quoting == Quoting::Backslash || escape_.quoting == Quoting::Lucene;
    if (escape_.quoting == Quoting::Sql && quote_ == '\'') return escaped(text, {Quoting::Sql});
    // Languages disagree on \' and on \" between single quotes, and backquotes take no escapes.
    if (takes_backslashes && (quote_ == '"' || (quote_ == '\'' && !has_any_of(text, "'\""))))
        return escaped(text, {Quoting::Backslash});
    if (has_any_of(text, std::string{quote_, '\\'})) return std::nullopt;
    return text;
}

std::optional<std::string> FilterTemplate::outside_quotes(std::string_view value) const {
    // Elasticsearch has no escape for < and >, and Lucene also splits terms at an ideographic space.
    const bool is_safe = escape_.quoting == Quoting::Lucene
                             ? !is_filter_keyword(value) && !has_any_of(value, "<>") &&
                                   value.find("\u3000") == std::string_view::npos
                             : is_plain_term(value);
    if (value.empty() || !is_safe) return std::nullopt;
    return escaped(value, escape_);
}

std::string FilterTemplate::fill(std::string_view content) const {
    return replace_all(text_, kHole, content);
}

}  // namespace formsql
