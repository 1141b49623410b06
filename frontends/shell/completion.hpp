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
        std::vector<std::string> values = {};  ///< its domain, as SQL literals
    };

    std::map<std::string, std::vector<Column>> tables;
    std::map<std::string, std::vector<std::string>> commands;  ///< with the words that may follow each
};

struct Completion {
    size_t typed = 0;  ///< how many bytes before the cursor a choice replaces
    std::vector<std::string> choices = {};

    /// What all choices begin with, in any letter case.
    std::string common_start() const;
};

/// `before` and `after` are the statement on both sides of the cursor.
Completion complete(const Vocabulary& vocabulary, std::string_view before, std::string_view after);

}  // namespace formsql
