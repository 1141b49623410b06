// GraphqlQuery, a GraphQL document as far as it must be understood to send it: the variables that it
// declares, and that it only reads.
#pragma once

#include <string>
#include <vector>

namespace formsql {

struct GraphqlVariable {
    std::string name;
    std::string type = {};     ///< The name of its type, without the marks for a list or for "not null".
    bool is_required = false;  ///< It may not be null, and has no default.
};

struct GraphqlQuery {
    std::string text;
    std::vector<GraphqlVariable> variables = {};

    /// Throws a usage Error unless `text` has exactly one operation, which is a query, and its brackets
    /// match.
    static GraphqlQuery read(std::string text);

    const GraphqlVariable* find(std::string_view name) const;
};

}  // namespace formsql
