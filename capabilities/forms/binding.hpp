// Bindings: the ways to fill in a form's fields for the condition on one column. naturalise() combines the
// bindings of all columns into native queries.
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
    Constraint returned;  ///< The site returns every row whose value satisfies this.
    Constraint wanted;    ///< The part of the condition that this binding serves.
};

/// Binds all of `wanted` in one search, which the paper calls translation or generalisation. Returns nothing
/// if the form has no field for it.
std::optional<Binding> bind_whole(const Schema& schema, size_t column, const Constraint& wanted);

/// Binds `wanted` with one search for each value, or else for each interval, which the paper calls
/// specialisation. Returns nothing if the form cannot take one of them, or there would be more than
/// `max_parts`.
std::optional<std::vector<Binding>> bind_in_parts(const Schema& schema, size_t column,
                                                  const Constraint& wanted, size_t max_parts);

}  // namespace formsql
