// FilterTemplate, a piece of a site's filter language with a hole for a value, such as "name eq '{}'". It
// escapes a text for the hole, and refuses any text that could change the filter's structure.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace formsql {

/// How a filter language lets a text hold its special characters.
enum class Quoting : uint8_t {
    Unknown,    ///< A text with such a character cannot be written.
    Sql,        ///< A single quote is doubled.
    Backslash,  ///< A backslash goes before a backslash or a double quote.
    Lucene,     ///< The same, and outside quotes before every operator and space.
    Needless,   ///< The site reads the rest of the field as it stands.
};

struct Escape {
    Quoting quoting = Quoting::Unknown;
    bool is_regex = false;  ///< The site reads the text as a regular expression, once it has been unquoted.
};

/// Escapes a text that is a whole field, or whose place in one is not known.
std::string escaped(std::string_view text, Escape escape);

class FilterTemplate {
public:
    /// Each "{}" is a hole, and any other brace is text. Throws a usage Error if there is no hole, if a quote
    /// is left open, or if the holes are not all quoted alike.
    FilterTemplate(std::string text, Escape escape);

    const std::string& text() const { return text_; }

    /// Escapes `value` for the hole. Returns nothing if it cannot be made safe there.
    std::optional<std::string> quote(std::string_view value) const;

    /// Whether a value after `separator` stands in the same kind of quotes as one before it.
    bool keeps_quotes(std::string_view separator) const;

    /// The template with `content` in its holes, as it stands.
    std::string fill(std::string_view content) const;

private:
    char quote_after(std::string_view text, char open) const;
    std::optional<std::string> within_quotes(std::string_view value) const;
    std::optional<std::string> outside_quotes(std::string_view value) const;

    std::string text_;
    Escape escape_;
    char quote_ = 0;           // The quote mark around the holes; 0 if there is none.
    bool is_pattern_ = false;  // A wild card stands next to a hole, as in LIKE '%{}%'.
};

}  // namespace formsql
