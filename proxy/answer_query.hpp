#pragma once

#include "proxy/endpoint.hpp"
#include "proxy/lineage.hpp"
#include "proxy/pending_writes.hpp"
#include "proxy/sub_patterns.hpp"

namespace formsql::sparql {

/// All that a proxy with a cache keeps between requests.
struct Keeping {
    Keeping(Cache& cache, const std::string& endpoint, const Shelf::Settings& trust, Duration slow,
            const Lineage::Settings& provenance, const Clock& clock, const Warn& warn)
        : shelf(cache, endpoint, trust, clock),
          parts(shelf, make_source_id(kTableName, endpoint), slow),
          lineage(shelf, provenance),
          pending(warn) {}

    Shelf shelf;
    SubPatterns parts;
    Lineage lineage;
    Pending pending;  // last, since it stores as it goes
};

/// Says how the proxy answered (RFC 9211).
ServerResponse with_cache_status(ServerResponse response, std::string_view parameters);

/// Answers a query from the cache, or else from the endpoint, and keeps what that gives. `context` tells
/// apart those who may not share answers.
ServerResponse exchange(Keeping& keeping, Endpoint& endpoint, const Ask& ask, Query query,
                        const std::string& context, RequestBudget& budget);

}  // namespace formsql::sparql
