// may_write, which guesses whether a text that the parser does not understand changes the store. Virtuoso
// runs updates, also in its own syntax, that are sent as queries.
#pragma once

#include <string_view>

namespace formsql::sparql {

/// Whether `text` has a keyword of an update, or calls a stored procedure. It errs towards yes, but a word in
/// a string, a comment, an IRI or a name is no keyword.
bool may_write(std::string_view text);

}  // namespace formsql::sparql
