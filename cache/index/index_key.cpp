#include "cache/index/index_key.hpp"

#include <algorithm>
#include <bit>

#include "base/hash.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

constexpr Digit kSignBit = Digit{1} << 63U;

Digit column_digit(const Constraint* constraint) {
    if (constraint == nullptr || constraint->values().has_null()) return kWild;
    if (const Digit point = point_digit(*constraint)) return point;
    for (const TextTest& test : constraint->tests()) {
        if (!test.negated) return needle_digit(test.text);
    }
    return kWild;
}

struct IndexedRange {
    Digit shape = 0;
    Digit low = 0;
    Digit high = 0;
};

/// The shortest range among the columns that `region` does not restrict to one value.
IndexedRange range_of(const Region& region) {
    IndexedRange best;
    for (const auto& [column, constraint] : region.sides()) {
        const ValueSet& values = constraint->values();
        if (values.has_null() || values.has_all_values() || point_digit(*constraint) != kWild) continue;
        const auto [low, high] = ordinals(values.span(), values.type());
        if (best.shape == 0 || high - low < best.high - best.low) {
            best = {(column + 1) * kLevels + static_cast<Digit>(std::bit_width(high - low)), low, high};
        }
    }
    return best;
}

}  // namespace

std::string index_key(SourceId source, const Schema& schema, const Region& region) {
    std::string key;
    key.reserve((schema.size() + 4) * sizeof(Digit));
    append_digit(key, source);
    for (const size_t column : indexed_columns(schema)) append_digit(key, column_digit(region.on(column)));
    const IndexedRange range = range_of(region);
    for (const Digit digit : {range.shape, range.low, range.high}) append_digit(key, digit);
    return key;
}

Region neighbourhood_of(const Schema& schema, const Region& region) {
    std::vector<bool> kept(schema.size());
    for (size_t column = 0; column < schema.size(); ++column) {
        if (!schema[column].mandatory) continue;
        if (region.on(column) == nullptr || point_digit(*region.on(column)) == kWild) break;
        kept[column] = true;
    }
    return region.only_on(kept);
}

std::vector<size_t> indexed_columns(const Schema& schema) {
    std::vector<size_t> columns;
    columns.reserve(schema.size());
    for (const bool mandatory : {true, false}) {
        for (size_t i = 0; i < schema.size(); ++i) {
            if (!schema[i].ops.empty() && schema[i].mandatory == mandatory) columns.push_back(i);
        }
    }
    return columns;
}

Digit ordinal(const Value& value, Type type) {
    Digit digit = 0;
    if (has_positions(type)) {
        digit = static_cast<Digit>(position_of(type, value)) ^ kSignBit;
    } else if (is_numeric(type)) {
        digit = std::bit_cast<Digit>(value.real());
        digit = (digit & kSignBit) != 0 ? ~digit : digit | kSignBit;
    } else {
        std::string start = value.text().substr(0, sizeof(Digit));
        start.resize(sizeof(Digit));
        digit = digit_at(start, 0);
    }
    return std::max<Digit>(digit, 1);
}

std::pair<Digit, Digit> ordinals(const Interval& interval, Type type) {
    return {interval.low ? ordinal(interval.low->value, type) : 1,
            interval.high ? ordinal(interval.high->value, type) : kLastDigit};
}

Digit text_digit(std::string_view text) {
    return std::max<Digit>(stable_hash(folded(text)) >> 1U, 1);
}

Digit needle_digit(std::string_view text) {
    return stable_hash(folded(text.substr(0, kNeedleBytes))) | kFirstNeedle;
}

Digit point_digit(const Constraint& constraint) {
    const ValueSet& values = constraint.values();
    if (values.has_null()) return kWild;
    for (const TextTest& test : constraint.tests()) {
        if (test.kind == TextTest::Kind::Equals && !test.negated) return text_digit(test.text);
    }
    if (values.count() != 1) return kWild;
    const Value value = values.values().front();
    return is_free_text(values.type()) ? text_digit(value.text()) : ordinal(value, values.type());
}

void append_digit(std::string& key, Digit digit) {
    for (unsigned shift = 64; shift > 0; shift -= 8) key += static_cast<char>(digit >> (shift - 8));
}

Digit digit_at(std::string_view key, size_t position) {
    Digit digit = 0;
    for (const char byte : key.substr(position * sizeof(Digit), sizeof(Digit))) {
        digit = digit << 8U | static_cast<unsigned char>(byte);
    }
    return digit;
}

}  // namespace formsql
