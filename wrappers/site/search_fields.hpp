#pragma once

#include "capabilities/forms/binding.hpp"
#include "web/html/form.hpp"
#include "wrappers/description/description.hpp"

namespace formsql {

/// A value as its column's field takes it.
std::string field_text(const Description& description, const Term& term);

/// The fields for a native query's terms, with the wild cards of the columns that it leaves open.
Fields form_fields(const Description& description, const std::vector<Term>& terms);

/// The request that sends `fields`. `form` is what the description's form would send by itself, if it has
/// one.
HttpRequest search_request(const Description& description, const Submission* form, const Fields& fields);

}  // namespace formsql
