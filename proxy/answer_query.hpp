// The proxy's handling of one cacheable query: look in the cache, combine cached parts, or forward it to the
// endpoint and store the answer. ProxyState is what the proxy keeps between queries.
#pragma once

#include "proxy/column_order.hpp"
#include "proxy/endpoint.hpp"
#include "proxy/lineage.hpp"
#include "proxy/pending_writes.hpp"
#include "proxy/sub_patterns.hpp"

namespace formsql::sparql {

struct ProxyState {
    ProxyState(Cache& cache, const std::string& endpoint, const ResultCache::Settings& settings,
               Duration slow, const Lineage::Settings& provenance, const Clock& clock, const Warn& warn)
        : results(cache, endpoint, settings, clock),
          column_order(cache, make_source_id(kTableName, endpoint)),
          sub_patterns(results, make_source_id(kTableName, endpoint), slow),
          lineage(results, provenance),
          pending_writes(warn) {}

    ResultCache results;
    ColumnOrder column_order;
    SubPatterns sub_patterns;
    Lineage lineage;
    // It is declared last, since its destructor stores answers through the other members.
    PendingWrites pending_writes;
};

/// Adds the Cache-Status header (RFC 9211), which says how the proxy answered.
ServerResponse with_cache_status(ServerResponse response, std::string_view parameters);

/// Answers a query from the cache, or else from the endpoint, whose answer it then caches. Only requests with
/// the same `context` (identity and dataset) share answers.
ServerResponse answer_query(ProxyState& state, Endpoint& endpoint, const SparqlRequest& request, Query query,
                            const std::string& context, RequestBudget& budget);

}  // namespace formsql::sparql
