#pragma once

#include "base/error.hpp"
#include "mediator/sql/lexer.hpp"

namespace formsql::sql {

/// One statement of a script, which must outlive it.
struct Statement {
    std::string_view script;
    Tokens tokens = {};  ///< at least one

    std::string_view text() const { return text_of(tokens.front(), tokens.back()); }

    /// A usage Error that gives the line and the column of `at` in the script, and shows the place.
    Error error_at(const char* at, const std::string& message) const;
};

/// Throws unless `text` is exactly one statement.
Statement only_statement(std::string_view text);

}  // namespace formsql::sql
