// The records behind a CostModel, and the observations that change them.
//
// A *wide search* fills in only some columns, so that many narrower searches fall under it. Its *shape* is
// the choice of columns. A *visit* is an unbroken run of searches under one wide search. Counts are kept as
// doubles, because they are only used in ratios.
#pragma once

#include "base/time.hpp"
#include "capabilities/regions/region.hpp"

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <variant>

namespace formsql {

/// What the searches of one source have cost.
struct SourceCosts {
    int64_t page_size = 0;
    double narrow_searches = 0;
    double narrow_requests = 0;  ///< The requests that those searches took.
    double pages_sampled = 0;
    double bytes_sampled = 0;  ///< What those pages take up in the cache.
    int64_t other_workers = 0;

    double bytes_per_page() const { return bytes_sampled / std::max(1.0, pages_sampled); }
};

/// The demand for all wide searches of one shape.
struct ShapeDemand {
    double distinct_searches = 0;
    double visits = 0;
    double requests = 0;        ///< What the narrower searches of all visits cost, or would have cost.
    double pages = 0;           ///< The sum over the wide searches whose size is known.
    double searches_sized = 0;  ///< The number of wide searches whose size is known.
    Time since{};               ///< The first three members start again from zero one ttl after this.
};

/// The demand for one wide search.
struct WideSearchDemand {
    uint64_t tag = 0;  ///< The tag tells apart the searches that share a record.
    double spent = 0;  ///< The requests paid for narrower searches.
    double spent_in_visit = 0;
    double pages = 0;  ///< 0 until the search has been tried.
    bool was_visited = false;
    Time since{};           ///< The shape's `since` when this record was last used.
    double last_visit = 0;  ///< The shape's count of visits at that time.
};

/// A search has ended.
struct SearchEnded {
    int64_t pages;
    int64_t page_size;  ///< 0 if no full page was seen.
    double rows_per_page;
    double row_bytes;  ///< 0 if there was no row.
    bool is_narrow;
};

/// A narrower search under `wide` was needed.
struct NarrowSearchNeeded {
    Region wide;
    double requests;
    bool was_sent;  ///< False if a view of `wide` answered it.
};

/// A wide search has shown how many pages it has.
struct WideSearchSized {
    Region wide;
    int64_t pages;
};

/// This many other workers are using the source.
struct WorkersCounted {
    int64_t others;
};

using CostObservation = std::variant<SearchEnded, NarrowSearchNeeded, WideSearchSized, WorkersCounted>;

/// The records of one source, each loaded from the cache's metadata when it is first used. Not locked.
class CostRecords {
public:
    /// Returns the stored bytes of the record with this name, if there are any.
    using Loader = std::function<std::optional<std::string>(const std::string& name)>;

    CostRecords(Loader load, Clock clock, Duration ttl)
        : load_(std::move(load)), clock_(std::move(clock)), ttl_(ttl) {}

    SourceCosts& source();
    ShapeDemand& shape_of(const Region& wide);
    WideSearchDemand& demand_for(const Region& wide);
    /// Whether another search under a wide search would belong to its last visit.
    bool continues_visit(const ShapeDemand& shape, const WideSearchDemand& demand);

    void apply(const CostObservation& observation);

    /// The bytes to store for each record that has been used, by name.
    std::map<std::string, std::string> encoded() const;
    /// Drops the records, so that they are loaded again.
    void forget();

private:
    void add(const SearchEnded& search);
    void add(const NarrowSearchNeeded& need);
    void add(const WideSearchSized& size);
    void add(const WorkersCounted& workers);

    Loader load_;
    Clock clock_;
    Duration ttl_;
    std::optional<SourceCosts> source_;
    std::map<std::string, ShapeDemand> shapes_;
    std::map<std::string, WideSearchDemand> demands_;
};

}  // namespace formsql
