#pragma once

#include "wrappers/site/search.hpp"
#include "wrappers/source/source_reader.hpp"

namespace formsql {

/// Turns what searches bring into views, and into what is known of their source.
class Recorder {
public:
    explicit Recorder(SourceReader& reader) : reader_(reader), wrapper_(reader.wrapper()) {}

    /// Checks the rows against the rules and the domains, and notes what the search cost.
    void learn(const PlannedSearch& fetch, const SearchResult& result);

    /// For a wider search that the site did not answer.
    void learn_failure(const PlannedSearch& fetch);

    /// One view for each native query, held and cached.
    void keep(const PlannedSearch& fetch, SearchResult result, Time started);

    /// For this statement alone.
    void keep_incomplete(const PlannedSearch& fetch, std::vector<Row> rows);

private:
    void check_domains(const std::vector<Row>& rows);
    void note_demand(const PlannedSearch& fetch, double requests);

    SourceReader& reader_;
    Wrapper& wrapper_;
    std::set<size_t> columns_reported_;
};

}  // namespace formsql
