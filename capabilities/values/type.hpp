// The types of columns, and the table of traits that says how the values of each behave. Code asks a type's
// traits what it can do, and does not ask which type it is. How a site spells each type is a second table, in
// wrappers/description/spelling.hpp.
#pragma once

#include "capabilities/values/value.hpp"

#include <array>
#include <cstdint>
#include <string_view>

namespace formsql {

/// What a column holds besides NULL. The numbers are stored in caches, so a new type goes at the end.
enum class Type : uint8_t { Text, Integer, Real, Date };
constexpr size_t kTypeCount = 4;

/// Numbers the values of a discrete type in order and with no gaps, so that `x > 4` can become `x >= 5`.
struct Ranking {
    int64_t first;
    int64_t last;
    /// The rank of a value. For an invalid text it is the rank of the next valid one, or `last` + 1.
    int64_t (*rank)(const Value& value);
    Value (*at_rank)(int64_t rank);
};

struct TypeTraits {
    std::string_view name;             ///< The name that descriptions use.
    Type storage;                      ///< How SQLite and a Value hold it: Text, Integer or Real.
    const Ranking* ranking = nullptr;  ///< The ranking of a discrete type; null for any other.
    /// Checks a text, for a type whose texts have a fixed form; null for any other. The texts must sort in
    /// the order of what they stand for.
    bool (*is_valid_text)(std::string_view text) = nullptr;
    size_t text_width = 0;              ///< The length of those texts.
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
/// Whether the values are texts of a fixed form, as dates are.
inline bool is_fixed_text(Type type) {
    return traits_of(type).is_valid_text != nullptr;
}
/// Whether any text is a value. Only such a column can be searched for a part of a text.
inline bool is_free_text(Type type) {
    return !is_numeric(type) && !is_fixed_text(type);
}

/// Whether `value`, which is not NULL, is a number for a numeric type, or a valid text for any other.
bool fits_type(const Value& value, Type type);

}  // namespace formsql
