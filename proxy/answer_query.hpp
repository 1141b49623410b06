#pragma once

#include "proxy/endpoint.hpp"
#include "proxy/lineage.hpp"
#include "proxy/pending_writes.hpp"
#include "proxy/sub_patterns.hpp"

namespace formsql::sparql {

/// All that a proxy with a cache keeps between requests.
struct ProxyState {
    ProxyState(Cache& cache, const std::string& endpoint, const ResultCache::Settings& trust, Duration slow,
               const Lineage::Settings& provenance, const Clock& clock, const Warn& warn)
        : results(cache, endpoint, trust, clock),
          parts(results, make_source_id(kTableName, endpoint), slow),
          lineage(results, provenance),
          pending_writes(warn) {}

    ResultCache results;
    SubPatterns parts;
    Lineage lineage;
    PendingWrites pending_writes;  // last, since it stores as it goes
};

/// Says how the proxy answered (RFC 9211).
ServerResponse with_cache_status(ServerResponse response, std::string_view parameters);

/// Answers a query from the cache, or else from the endpoint, and keeps what that gives. `context` tells
/// apart those who may not share answers.
ServerResponse exchange(ProxyState& state, Endpoint& endpoint, const Ask& ask, Query query,
                        const std::string& context, RequestBudget& budget);

}  // namespace formsql::sparql
