// Solutions, the result of a SPARQL SELECT or ASK, and the result formats of SPARQL 1.1, with the text
// direction of 1.2. JSON is read, and JSON, XML, CSV and TSV are written.
#pragma once

#include <vector>

#include "web/sparql/term.hpp"

namespace formsql::sparql {

using Solution = std::vector<Term>;

struct Solutions {
    std::vector<Term> variables;
    std::vector<Solution> rows = {};
    std::optional<bool> truth = {};  ///< The answer to an ASK.

    /// The position of a variable; variables.size() if it is not there.
    size_t column(const Term& variable) const;
};

enum class ResultFormat : uint8_t { Json, Xml, Csv, Tsv };

/// The media types, in the order of ResultFormat.
constexpr std::array<std::string_view, 4> kResultTypes{"application/sparql-results+json",
                                                       "application/sparql-results+xml", "text/csv",
                                                       "text/tab-separated-values"};

/// Parses SPARQL's JSON result format. Throws a source Error if `json` is not in it.
Solutions read_results(const std::string& json);

/// Throws a source Error for a character that XML cannot hold.
std::string write_results(const Solutions& solutions, ResultFormat format);

}  // namespace formsql::sparql
