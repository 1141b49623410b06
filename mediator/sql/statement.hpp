// Statement, one SQL statement of a script, as tokens. It points into the script, which must outlive it.

#pragma once

#include "base/error.hpp"
#include "mediator/sql/lexer.hpp"

namespace formsql::sql {

struct Statement {
    std::string_view script;
    Tokens tokens = {};  ///< It is never empty.

    std::string_view text() const { return text_of(tokens.front(), tokens.back()); }

    /// A usage Error that gives the line and the column of `at` in the script, and shows that line with a
    /// caret.
    Error error_at(const char* at, const std::string& message) const;
};

/// Returns the statement in `text`. Throws a usage Error unless there is exactly one.
Statement only_statement(std::string_view text);

}  // namespace formsql::sql
