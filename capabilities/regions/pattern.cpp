#include "capabilities/regions/pattern.hpp"

#include <string>
#include <vector>

#include "base/text/strings.hpp"

namespace formsql {
namespace {

using Kind = TextTest::Kind;

constexpr size_t kMaxRuns = 8;

/// A pattern as the runs of plain text between its wild cards. The first and last may be empty.
struct Runs {
    std::vector<std::string> texts{""};
    bool only_stars = true;  // Whether every wild card stands for any text, and none for one character.

    void wild_card(bool star) {
        only_stars = only_stars && star;
        if (texts.size() == 1 || !texts.back().empty()) texts.emplace_back();
    }

    bool is_literal() const { return texts.size() == 1; }
    bool is_prefix() const { return only_stars && texts.size() == 2 && texts[1].empty(); }
    bool is_infix() const { return only_stars && texts.size() == 3 && texts[0].empty() && texts[2].empty(); }
};

PatternMatch match_fixed_text(Type type, const Runs& runs) {
    const std::string& start = runs.texts.front();
    if (runs.is_literal()) return {ValueSet::of(type, {start}), true};
    return {ValueSet::spanning(type, {{Bound{start}, Bound{start + "~"}}}), runs.is_prefix()};
}

PatternMatch match(Type type, const Runs& runs, bool ignore_case) {
    if (is_numeric(type)) return {ValueSet::not_null(type), false};
    if (is_fixed_text(type)) return match_fixed_text(type, runs);
    std::vector<TextTest> tests{
        TextTest::make(runs.is_literal() ? Kind::Equals : Kind::Prefix, runs.texts.front(), ignore_case)};
    for (size_t i = 1; i < std::min(runs.texts.size(), kMaxRuns); ++i) {
        tests.push_back(TextTest::make(Kind::Contains, runs.texts[i], ignore_case));
    }
    return {{ValueSet::not_null(type), std::move(tests)},
            runs.is_literal() || runs.is_prefix() || runs.is_infix()};
}

/// SQLite reads a pattern only up to a NUL.
std::string_view up_to_nul(std::string_view pattern) {
    return pattern.substr(0, pattern.find('\0'));
}

}  // namespace

PatternMatch like(Type type, std::string_view pattern, std::optional<char> escape) {
    pattern = up_to_nul(pattern);
    Runs runs;
    for (size_t i = 0; i < pattern.size(); ++i) {
        if (pattern[i] == escape) {
            ++i;
            if (i == pattern.size()) return {ValueSet::none(type), true};
            runs.texts.back() += pattern[i];
        } else if (pattern[i] == '%' || pattern[i] == '_') {
            runs.wild_card(pattern[i] == '%');
        } else {
            runs.texts.back() += pattern[i];
        }
    }
    return match(type, runs, true);
}

PatternMatch glob(Type type, std::string_view pattern) {
    Runs runs;
    for (const char c : up_to_nul(pattern)) {
        if (c == '*' || c == '?' || c == '[') {
            runs.wild_card(c == '*');
        } else {
            runs.texts.back() += c;
        }
        if (c == '[') break;  // What follows a character class is left for SQLite to check.
    }
    return match(type, runs, false);
}

}  // namespace formsql
