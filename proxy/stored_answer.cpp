#include "proxy/stored_answer.hpp"

#include <algorithm>

#include "cache/store/codec.hpp"

namespace formsql::sparql {
namespace {

// The first row holds these, and then the numbers of the variables.
enum Heading : size_t { kRowLimit, kContentType, kBytes, kTruth, kVariables };

}  // namespace

std::optional<std::vector<Row>> rows_of_answer(const Answer& answer, const Query& query) {
    const Solutions none;
    const Solutions& solutions = answer.solutions ? *answer.solutions : none;
    Row heading{answer.row_limit, answer.content_type, answer.bytes,
                solutions.truth ? Value(*solutions.truth ? 1 : 0) : Value()};
    for (const Term& variable : solutions.variables) {
        const auto found = std::find(query.variables.begin(), query.variables.end(), variable);
        if (found == query.variables.end()) return std::nullopt;
        heading.emplace_back(int64_t{found - query.variables.begin()});
    }
    std::vector<Row> rows{{encode_row(heading)}};
    for (const Solution& solution : solutions.rows) {
        Row codes;
        for (const Term& term : solution) codes.emplace_back(term.code());
        rows.push_back({encode_row(codes)});
    }
    return rows;
}

Answer answer_in(const View& view, const Query& query) {
    const std::vector<Row>& rows = view.rows->rows();
    const Row heading = decode_row(rows.at(0).at(0).text());
    Answer answer{std::nullopt, heading.at(kRowLimit).text(), heading.at(kContentType).text(),
                  heading.at(kBytes).text()};
    if (query.form == Query::Form::Graph) return answer;
    Solutions& solutions = answer.solutions.emplace();
    if (!heading.at(kTruth).is_null()) solutions.truth = heading[kTruth] == 1;
    for (size_t i = kVariables; i < heading.size(); ++i)
        solutions.variables.push_back(query.variables.at(static_cast<size_t>(heading[i].integer())));
    for (size_t i = 1; i < rows.size(); ++i) {
        Solution& solution = solutions.rows.emplace_back();
        for (const Value& code : decode_row(rows[i].at(0).text())) solution.emplace_back(code.text());
    }
    return answer;
}

}  // namespace formsql::sparql
