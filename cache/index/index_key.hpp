// The key of a view in the ordered index of views. It is a sequence of 64-bit digits:
//
//     source | one digit for each column that can be asked | shape | low | high
//
// A column's digit stands for its value if the view restricts it to one, for its search text (needle) if it
// has one, and is kWild otherwise. The last three digits describe one range: `shape` names its column and the
// power of two above its length, so that a range which contains a point starts within a known distance of it.
// Stored caches depend on this layout and on the hashes in it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cache/views/view.hpp"

namespace formsql {

using Digit = uint64_t;

constexpr Digit kWild = 0;
/// Digits of whole texts lie below this, and digits of search texts from here on.
constexpr Digit kFirstNeedle = Digit{1} << 63U;
constexpr Digit kLastDigit = ~Digit{0};
constexpr size_t kNeedleBytes = 6;  ///< How many bytes of a search text are indexed.
constexpr Digit kLevels = 128;

std::string index_key(SourceId source, const Schema& schema, const Region& region);

/// `region` with only its constraints on the leading mandatory columns that it restricts to one value. The
/// views that intersect the result lie close together in the index.
Region neighbourhood_of(const Schema& schema, const Region& region);

/// The columns that have a digit, in the order of the key. Mandatory columns come first, since nearly every
/// search gives them one value.
std::vector<size_t> indexed_columns(const Schema& schema);

/// A digit for `value` that preserves order: a <= b gives ordinal(a) <= ordinal(b). It is never kWild.
Digit ordinal(const Value& value, Type type);

/// The ordinals of the ends of `interval`.
std::pair<Digit, Digit> ordinals(const Interval& interval, Type type);

/// The digits of a whole text and of a search text. Both ignore letter case.
Digit text_digit(std::string_view text);
Digit needle_digit(std::string_view text);

/// The digit of a constraint that allows one value (in any letter case), else kWild.
Digit point_digit(const Constraint& constraint);

void append_digit(std::string& key, Digit digit);
Digit digit_at(std::string_view key, size_t position);

}  // namespace formsql
