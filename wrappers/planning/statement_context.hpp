#pragma once

#include "cache/matching/match.hpp"
#include "web/client/request_budget.hpp"

namespace formsql {

/// How a statement may use the cache and the sites.
struct QueryOptions {
    Matching matching = Matching::Full;
    bool widen = true;  ///< --fetch auto
    bool offline = false;
    bool partial = false;
    bool refresh = false;
    int64_t max_requests = 1000;
    std::optional<Duration> max_age = {};  ///< trust no older view, whatever a source's ttl
};

/// How the cache served the native queries of a statement.
struct CacheStats {
    std::array<int64_t, kMatchTypeNames.size()> matches{};
    int64_t by_knowledge = 0;
    int64_t partial_made_complete = 0;  ///< those of them that would have been partial matches
    int64_t rows_read = 0;
    int64_t rows_from_cache = 0;
    int64_t requests_saved = 0;  ///< an estimate: the share of their pages that the rows read from views fill

    /// The share of the rows read that the cache held. With no rows, a complete match counts as 1
    /// and a partial one as a half.
    double coverage() const;
};

/// What all sources share while one statement runs.
struct StatementContext {
    QueryOptions options;
    Warn warn;
    RequestBudget budget = {};
    CacheStats cache_stats = {};
    bool is_dry_run = false;  ///< for `explain`: what it reads does not count as used
    bool incomplete = false;  ///< rows may be missing, as --partial allows
};

}  // namespace formsql
