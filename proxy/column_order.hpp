// ColumnOrder, which learns in which order an endpoint gives the columns of SELECT *. The standard leaves it
// open: Virtuoso follows the query, and Oxigraph sorts by name. A client that reads CSV by position needs the
// same order from a hit as from a miss. It is safe to use from several threads and processes.
#pragma once

#include "cache/cache.hpp"
#include "web/sparql/query.hpp"

namespace formsql::sparql {

class ColumnOrder {
public:
    ColumnOrder(Cache& cache, SourceId metadata_id) : cache_(cache), metadata_id_(metadata_id) {}

    /// Learns from the columns that the endpoint has given for `query`.
    void observe(const Query& query, const std::vector<Term>& columns);

    /// The columns that the endpoint would give for a query that has a pattern; nothing if that is in doubt.
    std::optional<std::vector<Term>> of_pattern(const Query& query) const;

    /// The same for any query. `stored` are the columns that the endpoint gave for its text, perhaps under
    /// other names.
    std::optional<std::vector<Term>> of_stored(const Query& query, std::vector<Term> stored) const;

private:
    std::optional<std::vector<Term>> predict(const Query& query, std::vector<Term> columns,
                                             bool are_stored) const;

    Cache& cache_;
    SourceId metadata_id_;
};

}  // namespace formsql::sparql
