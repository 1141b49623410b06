// Turns the terms of a native query into form fields, and those fields into an HTTP request.
#pragma once

#include "capabilities/forms/binding.hpp"
#include "web/html/form.hpp"
#include "wrappers/description/description.hpp"

namespace formsql {

/// The text to send for a term's value: its code if the column has one, and otherwise its usual spelling.
std::string field_text(const Description& description, const Term& term);

/// The fields for a native query's terms, with the wild cards of the columns that it leaves open.
Fields form_fields(const Description& description, const std::vector<Term>& terms);

/// The request that sends `fields`. `form` is what the description's form would send by itself, if it has
/// one.
HttpRequest search_request(const Description& description, const Submission* form, const Fields& fields);

}  // namespace formsql
