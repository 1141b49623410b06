// Tests of whether every store accepts an IRI, a name or a language tag, and takes it as it is written.
// Strict stores refuse a whole query for one that lenient stores accept. Each test errs towards no.
#pragma once

#include <string_view>

namespace formsql::sparql {

/// Whether `text` is an absolute IRI by RFC 3987, with no "." or ".." in its path.
bool is_portable_iri(std::string_view text);

/// Whether SPARQL allows all the non-ASCII characters of `text` in a name.
bool is_portable_name(std::string_view text);

/// Whether `tag` is a language of BCP 47, with at most a script and a region.
bool is_portable_language(std::string_view tag);

}  // namespace formsql::sparql
