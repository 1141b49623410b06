// Draft, a description that `learn` is putting together, held as lines of TOML; and helpers that write TOML
// values.
#pragma once

#include <map>

#include "capabilities/forms/cdv.hpp"
#include "web/http/fields.hpp"

namespace formsql {

/// One line of TOML.
struct DraftLine {
    std::string key;
    std::string value;
    std::string comment = {};
};

using DraftLines = std::vector<DraftLine>;

struct DraftColumn {
    std::string name;
    DraftLines location = {};  ///< The keys that find the cell: heading, select, attribute.
    DraftLines spelling = {};  ///< The keys that parse it: type, pattern, null, format, decimal.

    std::map<Operator, std::string> ops = {};  ///< The field of each operator, as TOML.
    /// The keys that say how it can be searched: in, out, any, domain, codes.
    DraftLines capabilities = {};
};

struct Draft {
    std::vector<std::string> remarks = {};
    DraftLines top = {};
    DraftLines login = {};
    DraftLines request = {};
    DraftLines results = {};
    std::vector<DraftColumn> columns = {};

    std::string toml() const;
};

/// Marks the text of a comment as something that no probe could confirm.
std::string unconfirmed(std::string_view text);

std::string toml_text(std::string_view text);
std::string toml_list(const std::vector<std::string>& values);

/// An inline table, from keys and from values that are already TOML.
std::string toml_table(const std::vector<std::pair<std::string, std::string>>& entries);
std::string toml_fields(const Fields& fields);

/// Converts a name to snake case: "Flight No." and "flightNo" become "flight_no".
std::string snake_case(std::string_view name);

}  // namespace formsql
