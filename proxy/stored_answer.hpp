#pragma once

#include "cache/views/view.hpp"
#include "web/sparql/query.hpp"
#include "web/sparql/results.hpp"

namespace formsql::sparql {

/// What a query is answered with: solutions, or for a graph the endpoint's own bytes.
struct Answer {
    std::optional<Solutions> solutions;
    std::string row_limit = {};  ///< what the endpoint said when it cut the answer short
    std::string content_type = {};
    std::string bytes = {};
};

/// As a view holds it, with variables by number so that it serves under other names. Nothing if the answer
/// has a variable that the query does not.
std::optional<std::vector<Row>> rows_of_answer(const Answer& answer, const Query& query);
Answer answer_in(const View& view, const Query& query);

}  // namespace formsql::sparql
