#pragma once

#include <optional>
#include <vector>

#include "capabilities/forms/cdv.hpp"

namespace formsql {

/// One filled-in field, before it is written as text.
struct Term {
    size_t column;
    Operator op;
    Value value;

    bool operator==(const Term& other) const = default;
};

/// One way to fill in the fields of one column.
struct Binding {
    std::vector<Term> terms;
    Constraint returned;  ///< the site returns every row with such a value
    Constraint wanted;    ///< the part of the request that this binding serves
};

/// Translation or generalisation: one search for all of `wanted`. Nothing if the form has no field for it.
std::optional<Binding> bind_whole(const Schema& schema, size_t column, const Constraint& wanted);

/// Specialisation: one search for each value, or else for each interval, of `wanted`.
/// Nothing if the form cannot take one of them, or there would be more than `most`.
std::optional<std::vector<Binding>> bind_in_parts(const Schema& schema, size_t column,
                                                  const Constraint& wanted, size_t most);

}  // namespace formsql
