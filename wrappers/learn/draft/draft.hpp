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
    DraftLines place = {};     ///< heading, select, attribute: enough to read it as text
    DraftLines spelling = {};  ///< type, pattern, null, format, decimal

    std::map<Operator, std::string> ops = {};  ///< each with its field, as TOML
    DraftLines asking = {};                    ///< in, out, any, domain, codes
};

/// A description being worked out.
struct Draft {
    std::vector<std::string> remarks = {};
    DraftLines top = {};
    DraftLines login = {};
    DraftLines request = {};
    DraftLines results = {};
    std::vector<DraftColumn> columns = {};

    std::string toml() const;
};

/// A comment on what no probe could confirm.
std::string unconfirmed(std::string_view text);

std::string toml_text(std::string_view text);
std::string toml_list(const std::vector<std::string>& values);

/// From keys, and values that are TOML already.
std::string toml_table(const std::vector<std::pair<std::string, std::string>>& entries);
std::string toml_fields(const Fields& fields);

/// "Flight No." and "flightNo" become "flight_no".
std::string snake_case(std::string_view name);

}  // namespace formsql
