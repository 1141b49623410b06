#include "capabilities/regions/text_test.hpp"

#include <algorithm>

#include "base/text/strings.hpp"

namespace formsql {
namespace {

using Kind = TextTest::Kind;

// The three functions below ignore `negated`.

bool matches(const TextTest& test, std::string_view value) {
    const auto same = [&](char a, char b) { return (test.ignore_case ? fold(a) : a) == b; };
    const std::string& text = test.text;
    if (test.kind == Kind::Contains) {
        return text.empty() ||
               std::search(value.begin(), value.end(), text.begin(), text.end(), same) != value.end();
    }
    if (test.kind == Kind::Prefix) value = value.substr(0, text.size());
    return std::equal(value.begin(), value.end(), text.begin(), text.end(), same);
}

bool match_implies_match(const TextTest& a, const TextTest& b) {
    return a.kind <= b.kind && (b.ignore_case || !a.ignore_case) && matches(b, a.text);
}

bool match_excludes_match(const TextTest& a, const TextTest& b) {
    const bool ignore_case = a.ignore_case || b.ignore_case;
    const auto loosely = [&](const TextTest& test, const std::string& value) {
        return matches(TextTest::make(test.kind, test.text, ignore_case), value);
    };
    if (a.kind == Kind::Equals) return !loosely(b, a.text);
    if (b.kind == Kind::Equals) return !loosely(a, b.text);
    return a.kind == Kind::Prefix && b.kind == Kind::Prefix && !loosely(a, b.text) && !loosely(b, a.text);
}

}  // namespace

TextTest TextTest::make(Kind kind, std::string_view text, bool ignore_case) {
    return {kind, ignore_case ? folded(text) : std::string(text), ignore_case || !has_letter(text), false};
}

TextTest TextTest::negation() const {
    return {kind, text, ignore_case, !negated};
}

bool TextTest::passes(std::string_view value) const {
    return matches(*this, value) != negated;
}

bool TextTest::implies(const TextTest& other) const {
    if (negated) return other.negated && match_implies_match(other, *this);
    return other.negated ? match_excludes_match(*this, other) : match_implies_match(*this, other);
}

}  // namespace formsql
