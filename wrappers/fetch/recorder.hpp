#pragma once

#include "wrappers/site/search.hpp"
#include "wrappers/source/source_reader.hpp"

namespace formsql {

/// Turns what searches bring into views, and into what is known of their source.
class Recorder {
public:
    explicit Recorder(Inquiry& inquiry) : inquiry_(inquiry), wrapper_(inquiry.wrapper()) {}

    /// Checks the rows against the rules and the domains, and notes what the search cost.
    void learn(const Fetch& fetch, const SearchResult& result);

    /// For a wider search that the site did not answer.
    void learn_failure(const Fetch& fetch);

    /// One view for each native query, held and cached.
    void keep(const Fetch& fetch, SearchResult result, Time started);

    /// For this statement alone.
    void keep_incomplete(const Fetch& fetch, std::vector<Row> rows);

private:
    void check_domains(const std::vector<Row>& rows);
    void note_demand(const Fetch& fetch, double requests);

    Inquiry& inquiry_;
    Wrapper& wrapper_;
    std::set<size_t> columns_reported_;
};

}  // namespace formsql
