// The lexer of SPARQL 1.1, which splits a query or an update into tokens and expands prefixed names.
#pragma once

#include <vector>

#include "base/parsing/word_code.hpp"
#include "web/sparql/term.hpp"

namespace formsql::sparql {

struct Token {
    enum class Kind : uint8_t { Word, Symbol, Iri, Variable, Blank, Literal, SignedNumber };

    Kind kind;
    std::string_view text;
    uint64_t code = 0;  ///< The code_of() a word or a symbol.
    Term term = {};     ///< The term of any other kind of token, with prefixes and escapes resolved.

    bool is(std::string_view word) const { return code == code_of(word); }
};

using Tokens = std::vector<Token>;

/// Returns the tokens, which point into `text`. PREFIX declarations are applied and left out. Throws a usage
/// Error for an invalid token, an undeclared prefix, a relative IRI or BASE.
Tokens tokenise(std::string_view text);

/// The tokens of a text that is passed on to a store as it is.
struct ForwardedText {
    Tokens tokens;
    /// The pieces of the text that only the store can judge, as they are written: what it must resolve, and
    /// what some stores refuse. It is empty if the tokens mean the same to every store.
    std::string store_specific;
};

/// As tokenise(), but accepts BASE, and gives an Unresolved term for an undeclared prefix or a relative IRI.
ForwardedText tokenise_forwarded(std::string_view text);

}  // namespace formsql::sparql
