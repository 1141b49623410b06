// StatementContext, the state that all sources share while one statement runs: its options, its budget of
// requests, and its cache statistics.
#pragma once

#include "cache/matching/match.hpp"
#include "web/client/request_budget.hpp"

namespace formsql {

/// How a statement may use the cache and the sites.
struct QueryOptions {
    Matching matching = Matching::Full;
    bool widen = true;  ///< Whether searches may be widened (--fetch auto).
    bool offline = false;
    bool partial = false;
    bool refresh = false;
    int64_t max_requests = 1000;
    std::optional<Duration> max_age = {};  ///< Older views are not used, whatever a source's ttl.
};

/// How the cache served the native queries of a statement.
struct CacheStats {
    std::array<int64_t, kMatchTypeNames.size()> matches{};
    /// The matches that are complete only because of a rule or a key.
    int64_t by_knowledge = 0;
    int64_t partial_made_complete = 0;  ///< How many of those would otherwise have been partial.
    int64_t rows_read = 0;
    int64_t rows_from_cache = 0;
    /// An estimate: each view's requests, in proportion to the share of its rows that was read.
    int64_t requests_saved = 0;

    /// The share of the rows read that the cache held. With no rows, a complete match counts as 1
    /// and a partial one as a half.
    double coverage() const;
};

struct StatementContext {
    QueryOptions options;
    Warn warn;
    RequestBudget budget = {};
    CacheStats cache_stats = {};
    bool is_dry_run = false;  ///< Set for `explain`, whose reads do not count as uses of the cache.
    bool incomplete = false;  ///< Rows may be missing, as --partial allows.
};

}  // namespace formsql
