// Kind, a piece of software that many sites run, with the descriptions of its tables. Each folder under
// kinds/ is one, and is built into the program. docs/ready-sources.md says what such a folder holds.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/text/regex.hpp"

namespace formsql {

/// How to get from the path of a page to the folder that the software is installed in.
struct RootRule {
    Regex path;                        ///< Its group is the part of the path that is kept.
    std::vector<std::string> folders;  ///< What may have to follow that part, the likeliest first.
};

/// A request that tells the right root from others.
struct RootProbe {
    std::string path;  ///< It follows the root.
    Regex answer;
};

/// Its texts may hold the marks @URL@, @PREFIX@ and @VARIABLE@.
struct Kind {
    std::string name;
    std::string description;
    std::string url;      ///< The URL that it takes, in words and with an example.
    std::string login;    ///< The credentials that the site takes, to follow "set".
    std::string example;  ///< A statement to try.
    std::vector<RootRule> roots = {};
    std::optional<RootProbe> probe = {};

    std::string_view common = {};                         ///< The file that every table extends.
    std::map<std::string, std::string_view> tables = {};  ///< The descriptions, by name.
};

/// All kinds, in the order of their names.
const std::vector<Kind>& all_kinds();

/// Ignores letter case. Throws a usage Error if there is no such kind.
const Kind& kind_named(std::string_view name);

}  // namespace formsql
