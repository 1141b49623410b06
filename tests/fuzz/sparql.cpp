// Fuzzes the SPARQL lexer and grammar, canonical forms, and the readers of results and graphs.

#include "tests/fuzz/fuzz.hpp"
#include "web/sparql/canonical.hpp"
#include "web/sparql/may_write.hpp"
#include "web/sparql/portable.hpp"
#include "web/sparql/query.hpp"
#include "web/sparql/results.hpp"
#include "web/sparql/turtle.hpp"
#include "wrappers/sparql/source_query.hpp"

namespace formsql {

void fuzz(const std::string& input) {
    sparql::read_update(input);
    sparql::may_write(input);
    sparql::is_portable_iri(input);
    sparql::is_whole_turtle(input);
    sparql::Shape::parse(input);
    may_refuse([&] { GraphPattern::read(input); });
    may_refuse([&] { sparql::write_results(sparql::read_results(input), sparql::ResultFormat::Xml); });
    const std::optional<sparql::Query> query = sparql::read_query(input);
    if (!query || !query->pattern) return;
    sparql::canonical_forms(query->pattern->triples, {});
    sparql::may_overlap(query->footprint, query->footprint);
    query->pattern->to_sparql();
}

}  // namespace formsql
