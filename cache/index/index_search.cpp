#include "cache/index/index_search.hpp"

#include <algorithm>
#include <optional>

namespace formsql {
namespace {

using DigitRange = std::pair<Digit, Digit>;  // Both ends are inclusive.
using Digits = std::vector<DigitRange>;

constexpr DigitRange kAnyDigit{0, kLastDigit};

/// Adds the digit of every search text that `text` contains.
void add_needles_within(std::string_view text, Digits& digits) {
    for (size_t start = 0; start < text.size(); ++start) {
        for (size_t length = 1; length <= std::min(kNeedleBytes, text.size() - start); ++length) {
            const Digit digit = needle_digit(text.substr(start, length));
            digits.emplace_back(digit, digit);
        }
    }
}

Digits containing_digits(const Column& column, const Constraint& asked) {
    const Digit point = point_digit(asked);
    Digits digits{{point, point}};
    if (!is_free_text(column.type)) return digits;
    const std::vector<Value> listed = asked.values().count() ? asked.values().values() : std::vector<Value>();
    if (listed.size() > 1) {  // The values may differ only in case, and so share a digit.
        const Digit first = text_digit(listed.front().text());
        digits.emplace_back(first, first);
    }
    if (!column.takes(Operator::Contains) && !column.takes(Operator::Prefix)) return digits;
    if (!listed.empty()) add_needles_within(listed.front().text(), digits);
    for (const TextTest& test : asked.tests()) add_needles_within(test.text, digits);
    return digits;
}

Digits overlapping_digits(const Column& column, const Constraint& asked, Relation relation) {
    Digits digits;
    if (!is_free_text(column.type)) {
        for (const Interval& interval : asked.values().intervals())
            digits.push_back(ordinals(interval, column.type));
        return digits;
    }
    digits.emplace_back(kFirstNeedle, kLastDigit);
    if (const Digit point = point_digit(asked)) {
        digits.emplace_back(point, point);
    } else if (asked.values().count()) {
        for (const Value& value : asked.values().values()) {
            const Digit digit = text_digit(value.text());
            digits.emplace_back(digit, digit);
        }
    } else if (relation == Relation::Overlapping) {
        return {kAnyDigit};
    }
    return digits;
}

/// The ranges of digits that a matching view may have for `column`. Both their starts and their ends ascend.
Digits allowed_digits(const Column& column, const Constraint* given, Relation relation) {
    const Constraint everything = ValueSet::all(column.type);
    const Constraint& asked = given != nullptr ? *given : everything;
    Digits digits = relation == Relation::Containing ? containing_digits(column, asked)
                                                     : overlapping_digits(column, asked, relation);
    digits.emplace_back(kWild, kWild);
    std::sort(digits.begin(), digits.end());
    return digits;
}

std::optional<Digit> first_from(const DigitRange& range, Digit digit) {
    if (digit > range.second || range.first > range.second) return std::nullopt;
    return std::max(digit, range.first);
}

/// Describes the keys that a view can have if it stands in a given relation to a region.
class KeyPattern {
public:
    KeyPattern(SourceId source, const Schema& schema, const Region& region, Relation relation)
        : region_(region), containing_(relation == Relation::Containing), allowed_{{{source, source}}} {
        for (const size_t column : indexed_columns(schema)) {
            allowed_.push_back(allowed_digits(schema[column], region.on(column), relation));
        }
        allowed_.push_back({kAnyDigit});
    }

    size_t length() const { return allowed_.size() + 2; }

    /// The smallest digit allowed at `position`, after the earlier digits of `key`, that is not below the
    /// digit which `key` has there; nothing if there is none.
    std::optional<Digit> next_allowed(std::string_view key, size_t position) const {
        const Digit digit = digit_at(key, position);
        if (position >= allowed_.size()) {
            const Digit shape = digit_at(key, allowed_.size() - 1);
            return first_from(allowed_end(shape, position == allowed_.size()), digit);
        }
        const Digits& digits = allowed_[position];
        const auto range = std::partition_point(digits.begin(), digits.end(),
                                                [&](const DigitRange& r) { return r.second < digit; });
        return range == digits.end() ? std::nullopt : first_from(*range, digit);
    }

private:
    DigitRange allowed_end(Digit shape, bool low_end) const {
        const Constraint* asked = shape == 0 ? nullptr : region_.on(shape / kLevels - 1);
        if (shape != 0 && containing_ && (asked == nullptr || asked->values().has_null())) return {1, 0};
        if (asked == nullptr || !asked->values().has_values()) return kAnyDigit;
        auto [reach, start] = ordinals(asked->values().span(), asked->values().type());
        if (containing_) std::swap(reach, start);
        // The view's range must start by `start` and go on to `reach`.
        if (!low_end) return {reach, kLastDigit};
        const Digit level = shape % kLevels;
        const Digit longest = level >= 64 ? kLastDigit : (Digit{1} << level) - 1;
        return {reach - std::min(reach, longest), start};
    }

    const Region& region_;
    bool containing_;
    std::vector<Digits> allowed_;  // The digits allowed for the source, each column and the shape.
};

std::string with_digit(std::string_view key, size_t position, Digit digit) {
    std::string target(key.substr(0, position * sizeof(Digit)));
    append_digit(target, digit);
    return target;
}

/// The first key that does not share the first `length` digits of `key`; empty if the source has none.
std::string past_prefix(std::string_view key, size_t length) {
    while (length > 1 && digit_at(key, length - 1) == kLastDigit) --length;
    return length > 1 ? with_digit(key, length - 1, digit_at(key, length - 1) + 1) : std::string();
}

/// The key to seek next if `key` does not match; nothing if it matches, and empty if no later key can.
std::optional<std::string> seek_target(const KeyPattern& pattern, std::string_view key) {
    for (size_t position = 0; position < pattern.length(); ++position) {
        const std::optional<Digit> allowed = pattern.next_allowed(key, position);
        if (!allowed) return past_prefix(key, position);
        if (*allowed != digit_at(key, position)) return with_digit(key, position, *allowed);
    }
    return std::nullopt;
}

}  // namespace

void search_index(KeyCursor& cursor, SourceId source, const Schema& schema, const Region& region,
                  Relation relation, const std::function<bool()>& visit) {
    if (region.empty()) return;
    if (relation == Relation::Same) {
        const std::string key = index_key(source, schema, region);
        for (bool more = cursor.seek(key); more && cursor.key() == key;) more = visit() && cursor.next();
        return;
    }
    const KeyPattern pattern(source, schema, region, relation);
    for (bool more = cursor.seek(with_digit({}, 0, source)); more;) {
        const std::optional<std::string> target = seek_target(pattern, cursor.key());
        if (target) {
            more = !target->empty() && cursor.seek(*target);
        } else {
            more = visit() && cursor.next();
        }
    }
}

}  // namespace formsql
