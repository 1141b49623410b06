// Recorder, which processes the result of each search: it stores the rows as views, checks them against the
// source's rules and domains, and updates the cost model.
#pragma once

#include "wrappers/planning/statement_views.hpp"
#include "wrappers/search/search.hpp"
#include "wrappers/source/wrapper.hpp"

namespace formsql {

class Recorder {
public:
    Recorder(Wrapper& wrapper, StatementContext& context, StatementViews& views)
        : wrapper_(wrapper), context_(context), views_(views) {}

    /// Checks the rows against the rules and the domains, and records what the search cost.
    void observe(const PlannedSearch& planned, const SearchResult& result);

    /// Records that a widened search failed, so that it is not tried again.
    void observe_failure(const PlannedSearch& planned);

    /// Makes one view for each native query of a complete search. The statement holds the views, and they are
    /// added to the cache.
    void keep(const PlannedSearch& planned, SearchResult result, Time started);

    /// Keeps the rows of an incomplete search for this statement only. They are not cached.
    void keep_incomplete(const PlannedSearch& planned, std::vector<Row> rows);

private:
    void warn_once(const std::string& warning);
    void check_domains(const std::vector<Row>& rows);
    void observe_demand(const PlannedSearch& planned, double requests);

    Wrapper& wrapper_;
    StatementContext& context_;
    StatementViews& views_;
    std::set<size_t> columns_reported_;
    std::set<std::string> warnings_reported_;
};

}  // namespace formsql
