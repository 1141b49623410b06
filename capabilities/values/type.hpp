// The types of columns, and the table of traits that says how the values of each behave. Code asks a type's
// traits what it can do, and does not ask which type it is. How a site spells each type is a second table, in
// wrappers/description/spelling.hpp.
#pragma once

#include "capabilities/values/value.hpp"

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace formsql {

/// What a column holds besides NULL. The numbers are stored in caches, so a new type goes at the end.
enum class Type : uint8_t { Text, Integer, Real, Date, Boolean, Timestamp };
constexpr size_t kTypeCount = 6;

/// Numbers the values of a discrete type in order and with no gaps, so that `x > 4` can become `x >= 5`.
struct Ranking {
    int64_t first;
    int64_t last;
    /// The rank of a value. For an invalid text it is the rank of the next valid one, or `last` + 1.
    int64_t (*rank)(const Value& value);
    Value (*at_rank)(int64_t rank);
};

/// Orders the values of a type of fixed texts that lie too close together to be counted off.
struct Scale {
    /// A number for a value. It never falls as the values rise, but near values may share it.
    int64_t (*position)(const Value& value);
    /// A round value near a position.
    Value (*near_position)(int64_t position);
    /// The nearest value after `text` (+1) or before it (-1), if there is one. `text` need not be valid.
    std::optional<Value> (*next)(const Value& text, int direction);
};

struct TypeTraits {
    std::string_view name;             ///< The name that descriptions use.
    Type storage;                      ///< How SQLite and a Value hold it: Text, Integer or Real.
    const Ranking* ranking = nullptr;  ///< The ranking of a discrete type; null for any other.
    const Scale* scale = nullptr;      ///< The scale of fixed texts that are not discrete; else null.
    /// Checks a text, for a type whose texts have a fixed form; null for any other. The texts must sort in
    /// the order of what they stand for.
    bool (*is_valid_text)(std::string_view text) = nullptr;
    size_t text_width = 0;              ///< The length of those texts, if all have the same.
    std::string_view example_literal;   ///< Stands for a value in the hint of an error message.
    std::string_view sample_text = {};  ///< A valid text, for a sample statement.
};

extern const std::array<TypeTraits, kTypeCount> kTypeTraits;

inline const TypeTraits& traits_of(Type type) {
    return kTypeTraits[static_cast<size_t>(type)];
}
inline std::string_view type_name(Type type) {
    return traits_of(type).name;
}
inline Type storage_of(Type type) {
    return traits_of(type).storage;
}

inline bool is_numeric(Type type) {
    return storage_of(type) != Type::Text;
}
inline bool is_discrete(Type type) {
    return traits_of(type).ranking != nullptr;
}
/// Whether the type has so few values that any set of them can be listed, as booleans can.
inline bool is_enumerable(Type type) {
    const Ranking* ranking = traits_of(type).ranking;
    return ranking != nullptr && ranking->first == 0 && ranking->last == 1;
}
/// Whether the values are texts of a fixed form, as dates are.
inline bool is_fixed_text(Type type) {
    return traits_of(type).is_valid_text != nullptr;
}
/// Whether any text is a value. Only such a column can be searched for a part of a text.
inline bool is_free_text(Type type) {
    return !is_numeric(type) && !is_fixed_text(type);
}

/// Whether `value`, which is not NULL, is a number for a numeric type, or a valid text for any other. For an
/// enumerable type it must be one of the type's values.
bool fits_type(const Value& value, Type type);

/// The nearest value of a type after `value` (+1) or before it (-1). Returns nothing if there is none, as
/// for reals and free texts.
std::optional<Value> next_value(Type type, const Value& value, int direction);

/// The rank of a value, or its position on the type's scale. The type must have one or the other.
int64_t position_of(Type type, const Value& value);
Value value_near(Type type, int64_t position);
inline bool has_positions(Type type) {
    return is_discrete(type) || traits_of(type).scale != nullptr;
}

}  // namespace formsql
