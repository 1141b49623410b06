// Regex, a regular expression in RE2's syntax, which matches in linear time. It is cheap to copy.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace re2 {
class RE2;
}

namespace formsql {

class Regex {
public:
    /// Throws a usage Error that says what is wrong with `pattern`.
    explicit Regex(const std::string& pattern);

    bool matches_whole(std::string_view text) const;

    bool has_group() const;

    /// The first group of the first match, or all of the match if there is no group.
    std::optional<std::string> find(std::string_view text) const;

private:
    std::shared_ptr<const re2::RE2> compiled_;
};

/// A pattern that matches just `text`, in all common dialects.
std::string quote_regex(std::string_view text);

}  // namespace formsql
