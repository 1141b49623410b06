// Tab completion for the shell: keywords, tables, columns, the values of a column, and dot commands.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace formsql {

/// The names that the shell can complete.
struct Vocabulary {
    struct Column {
        std::string name;
        std::vector<std::string> values = {};  ///< The values of the column's domain, as SQL literals.
    };

    std::map<std::string, std::vector<Column>> tables;
    /// Each dot command, with the words that may follow it.
    std::map<std::string, std::vector<std::string>> commands;
};

struct Completion {
    size_t typed = 0;  ///< The number of bytes before the cursor that a choice replaces.
    std::vector<std::string> choices = {};

    /// The longest prefix that all choices share, ignoring letter case.
    std::string common_start() const;
};

/// Completes the word at the cursor. `before` and `after` are the statement's text on either side of it.
Completion complete(const Vocabulary& vocabulary, std::string_view before, std::string_view after);

}  // namespace formsql
