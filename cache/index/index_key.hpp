#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cache/views/view.hpp"

// A view's place in an ordered index, as 64-bit digits:
//
//     source | one digit for each column that can be asked | shape | low | high
//
// A column's digit stands for its value if the view pins it to one, for its search text if it has one,
// and is kWild otherwise. The last three place one range: `shape` names its column and the power of two
// above its length, so that ranges which reach a point start within a known distance of it.
// Stored caches depend on this layout and on the hashes in it.

namespace formsql {

using Digit = uint64_t;

constexpr Digit kWild = 0;
constexpr Digit kFirstNeedle = Digit{1} << 63U;  ///< digits of texts lie below, of search texts from here on
constexpr Digit kLastDigit = ~Digit{0};
constexpr size_t kNeedleBytes = 6;  ///< how much of a search text is indexed
constexpr Digit kLevels = 128;

std::string index_key(SourceId source, const Schema& schema, const Region& region);

/// What `region` says of the mandatory columns, up to the first that it does not pin. The views that meet it
/// lie close together in the index.
Region neighbourhood_of(const Schema& schema, const Region& region);

/// In the order of their digits: mandatory columns first, since nearly every search pins them.
std::vector<size_t> indexed_columns(const Schema& schema);

/// Keeps order: a <= b gives ordinal(a) <= ordinal(b). Never kWild.
Digit ordinal(const Value& value, Type type);

/// The ordinals of the ends of `interval`.
std::pair<Digit, Digit> ordinals(const Interval& interval, Type type);

/// These two ignore letter case.
Digit text_digit(std::string_view text);
Digit needle_digit(std::string_view text);

/// The digit of a constraint that allows one value (in any letter case), else kWild.
Digit point_digit(const Constraint& constraint);

void append_digit(std::string& key, Digit digit);
Digit digit_at(std::string_view key, size_t position);

}  // namespace formsql
