#pragma once

#include "cache/matching/match.hpp"
#include "capabilities/forms/scan_request.hpp"
#include "wrappers/planning/active_rules.hpp"

namespace formsql {

/// One native query, what the cache has of it, and what is left to ask.
struct NativeQueryPlan {
    size_t conjunction;
    NativeQuery native;
    Match match;                             ///< its views are pinned if they are to be read
    std::vector<NativeQuery> searches = {};  ///< none if the match is complete
    bool is_remainder = false;               ///< the searches leave out what the views hold
    bool already_fetched = false;            ///< the views are the statement's own
};

/// How to get the rows of one scan.
struct Plan {
    ScanRequest request;
    std::vector<NativeQueryPlan> parts = {};
    Rules rules = {};  ///< what the matches' rule numbers refer to

    bool complete() const {
        return std::all_of(parts.begin(), parts.end(),
                           [](const NativeQueryPlan& part) { return part.searches.empty(); });
    }
};

/// One search to send. Each native query's filter says which of its rows are needed.
struct PlannedSearch {
    std::vector<NativeQuery> natives;  ///< several where they differ in a column that takes a list

    /// For a search that is wider than needed: how far to go with it, and what to ask if that is not far
    /// enough.
    int64_t max_pages = kUnlimited;
    std::vector<PlannedSearch> instead_of = {};
    std::optional<double> expected_pages = {};

    bool may_be_replanned = false;  ///< it is not what is left after another has failed

    bool is_widened() const { return !instead_of.empty(); }
    std::vector<Term> terms() const;
};

}  // namespace formsql
