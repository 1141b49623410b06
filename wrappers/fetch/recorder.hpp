#pragma once

#include "wrappers/planning/statement_views.hpp"
#include "wrappers/site/search.hpp"
#include "wrappers/source/wrapper.hpp"

namespace formsql {

/// Turns what searches bring into views, and into what is known of their source.
class Recorder {
public:
    Recorder(Wrapper& wrapper, StatementContext& context, StatementViews& views)
        : wrapper_(wrapper), context_(context), views_(views) {}

    /// Checks the rows against the rules and the domains, and notes what the search cost.
    void learn(const PlannedSearch& planned, const SearchResult& result);

    /// For a wider search that the site did not answer.
    void learn_failure(const PlannedSearch& planned);

    /// One view for each native query, held and cached.
    void keep(const PlannedSearch& planned, SearchResult result, Time started);

    /// For this statement alone.
    void keep_incomplete(const PlannedSearch& planned, std::vector<Row> rows);

private:
    void check_domains(const std::vector<Row>& rows);
    void observe_demand(const PlannedSearch& planned, double requests);

    Wrapper& wrapper_;
    StatementContext& context_;
    StatementViews& views_;
    std::set<size_t> columns_reported_;
};

}  // namespace formsql
