// Answer, the response to one SPARQL query, and its encoding as the rows of a view that is cached under the
// query's text.
#pragma once

#include "cache/views/view.hpp"
#include "web/sparql/query.hpp"
#include "web/sparql/results.hpp"

namespace formsql::sparql {

/// The solutions of a SELECT or an ASK or, for a graph, the endpoint's bytes.
struct Answer {
    std::optional<Solutions> solutions;
    std::string row_limit = {};  ///< The endpoint's kRowLimitHeader, if it truncated the answer.
    std::string content_type = {};
    std::string bytes = {};
};

/// Encodes an answer as the rows of a view. Variables are stored by number, so that the view also serves
/// queries that name them differently. Returns nothing if the answer has a variable that the query lacks.
std::optional<std::vector<Row>> rows_of_answer(const Answer& answer, const Query& query);
/// Decodes what rows_of_answer() has encoded.
Answer answer_in(const View& view, const Query& query);

}  // namespace formsql::sparql
