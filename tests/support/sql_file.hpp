// A SQL file is a test written as plain statements. Comments above a statement may hold directives:
//
//     -- requests: 2          The site receives this many requests.
//     -- match: exact         The native queries have these match types.
//     -- means: SELECT ...    The oracle runs this statement instead.
//     -- error: some words    The statement is refused, and the message has these words.
//     -- fetch: auto          This statement and the later ones use this --fetch.
//
// Every other comment must be a line of prose: it begins with a capital, ends with a full stop, and has no
// colon after its first word. A mistyped directive therefore cannot pass for prose.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace formsql {

/// A SqlCase is one statement of a SQL file, with its directives.
struct SqlCase {
    std::string statement = {};
    std::optional<size_t> requests = {};
    std::optional<std::string> match = {};
    std::optional<std::string> means = {};
    std::optional<std::string> error = {};
    std::optional<std::string> fetch = {};
};

/// Throws std::invalid_argument, with the line, if a directive is unknown, malformed, repeated, or not above
/// a statement. A directive that was skipped would leave a test that checks less than it says.
std::vector<SqlCase> parse_sql_file(std::string_view script);

}  // namespace formsql
