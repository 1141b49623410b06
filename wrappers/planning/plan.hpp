// The values that planning returns. A Plan says where the rows of one scan come from, and a FetchPlan lists
// the searches that one or more plans still need. `explain` prints these values, and a Fetcher sends them.
#pragma once

#include "base/error.hpp"
#include "cache/matching/match.hpp"
#include "capabilities/forms/scan_request.hpp"

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace formsql {

/// An immutable snapshot of a source's rules.
using Rules = std::shared_ptr<const std::vector<Rule>>;

/// One native query, what the cache has of it, and what is left to ask.
struct NativeQueryPlan {
    size_t conjunction;  ///< The position of the request's conjunction that it serves.
    NativeQuery native;
    Match match;                             ///< Its views are pinned if they are to be read.
    std::vector<NativeQuery> searches = {};  ///< Empty if the match is complete.
    bool is_remainder = false;               ///< The searches leave out what the views hold.
    bool already_fetched = false;            ///< The statement itself has fetched the views.

    /// Whether the answer takes rows from views that the statement found in the cache.
    bool reads_cache() const { return !already_fetched && (match.complete() || is_remainder); }
};

/// How to get the rows of one scan.
struct Plan {
    ScanRequest request;
    std::vector<NativeQueryPlan> parts = {};
    Rules rules = {};  ///< The rule numbers in the matches refer to these.

    /// Whether the rows can be read with no request.
    bool complete() const {
        return std::all_of(parts.begin(), parts.end(),
                           [](const NativeQueryPlan& part) { return part.searches.empty(); });
    }
};

/// One search to send. Each native query's filter says which of its rows are needed.
struct PlannedSearch {
    /// The native queries that it answers. There are several if they differ only in a column that takes a
    /// list.
    std::vector<NativeQuery> natives;
    /// A widened search is given up when it turns out to have more pages than this.
    int64_t max_pages = kUnlimited;
    /// The narrower searches that a widened search replaces. They are sent if it is given up.
    std::vector<PlannedSearch> instead_of = {};
    std::optional<double> expected_pages = {};
    /// Whether planning it again may find a cheaper way, once another statement has fetched part of it.
    bool may_be_replanned = false;
    /// Whether the cache's view of it is known to be out of date, and so does not make it needless.
    bool is_renewal = false;
    /// If it is set, it completes the rows of the search before they are kept.
    std::function<void(std::vector<Row>&)> amend = {};
    /// If it is set, the search may prove needless. It receives a failure in place of the statement, and the
    /// searches that have not begun are dropped.
    std::function<void(const Error&)> on_failure = {};

    bool is_widened() const { return !instead_of.empty(); }
    std::vector<Term> terms() const;
};

/// The searches to send to one source, after batching and widening.
struct FetchPlan {
    std::vector<PlannedSearch> searches;
    /// Set if the searches serve just one plan, which has a limit. Fetching stops once that plan has enough
    /// rows.
    const Plan* limited = nullptr;
};

}  // namespace formsql
