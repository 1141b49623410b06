// ScanScheduler, which plans and fetches the scans of one statement. SQLite asks for one scan at a time and
// cannot wait for several, so a statement runs in passes. A scan that needs a request is recorded as a miss
// and gives no rows. All misses are then fetched concurrently, and the statement starts again. The pass with
// no miss gives the answer.

#pragma once

#include "mediator/analysis/restriction.hpp"
#include "mediator/scan/cross_source_rules.hpp"
#include "wrappers/reader/detail_reader.hpp"

namespace formsql {

/// One reference to a source, as SQLite scans it.
struct TableReference {
    std::string source;
    Restriction restriction = {};
};

/// One scan of a TableReference, with one set of constraints from SQLite.
struct Scan {
    const TableReference* reference;
    SourceReader* reader;
    Plan plan;
    std::vector<const Row*> rows = {};
    bool ready = false;
    /// If the scan lists values for another source, the text of the rule that allows it.
    std::string supplying_rule = {};
};

class ScanScheduler {
public:
    ScanScheduler(Catalog& catalog, QueryOptions options, Warn warn);
    ScanScheduler(const ScanScheduler&) = delete;
    ScanScheduler& operator=(const ScanScheduler&) = delete;

    StatementContext& context() { return context_; }

    /// Makes every later scan block until its rows are fetched, so that none is missed.
    void make_blocking() { blocking_ = true; }

    /// Sets how many scans a pass may miss before it is cut short.
    void limit_misses(size_t count) { max_misses_ = count; }
    /// Sets a further limit, for detail pages alone.
    void limit_missed_pages(size_t count) { max_missed_pages_ = count; }

    /// The rows of a table reference, within the constraints that SQLite has `given`. They last as long as
    /// the scheduler. Returns null if the pass has reached its limit of misses and must stop.
    const std::vector<const Row*>* scan(const TableReference& reference, const Region& given);
    /// The value of a column that is on the detail page of a row from scan(). A page that has to be fetched
    /// is a miss, as a scan is, and gives NULL in this pass. Returns null if the pass must stop.
    const Value* detail(const TableReference& reference, const Row& row, size_t column);
    /// Whether a rule can supply values for these columns.
    bool can_supply(const Schema& schema, const Region& region, const std::vector<size_t>& columns);

    /// The number of scans and detail pages that this pass lacked, because they have to be fetched.
    size_t missed() const { return missed_.size() + missed_pages_; }
    size_t missed_pages() const { return missed_pages_; }
    bool pass_is_complete() const { return first_to_miss_ == nullptr; }

    /// The searches that fetch_missed() would send.
    std::vector<FetchBatch> plan_missed();
    /// Ends a pass, and fetches what it missed. Returns whether the statement has to be run again.
    bool fetch_missed();

    /// All scans, in the order in which they were first asked for.
    const std::vector<Scan*>& scans() const { return in_order_; }
    /// The reader of the pages behind a source's link, which is at `index` among its `details`.
    DetailReader& detail_reader(std::string_view source, size_t index);

private:
    SourceReader& reader(std::string_view source);
    DetailReader& detail_reader(SourceReader& list, size_t index);
    Scan* find_or_plan(const TableReference& reference, const Region& given, int depth);
    std::optional<std::vector<Region>> with_supplied_values(const Schema& schema, std::vector<Region> regions,
                                                            int depth);
    bool discard_scans_if_rule_dropped();
    std::vector<FetchBatch> batches_with_details(const std::vector<Scan*>& scans);
    void fetch(const std::vector<Scan*>& scans);

    Catalog& catalog_;
    StatementContext context_;
    CrossSourceRules cross_source_rules_;
    bool blocking_ = false;
    size_t max_misses_ = 1;
    size_t max_missed_pages_ = std::numeric_limits<size_t>::max();
    std::map<const Wrapper*, SourceReader> readers_;
    std::map<std::pair<SourceReader*, size_t>, DetailReader> detail_readers_;
    std::map<std::pair<const TableReference*, std::string>, Scan> scans_;
    std::vector<Scan*> in_order_;
    std::map<std::string, TableReference> suppliers_;
    std::vector<Scan*> missed_;
    size_t missed_pages_ = 0;
    const TableReference* first_to_miss_ = nullptr;
    std::vector<decltype(scans_)> outdated_;  // Discarded scans, which SQLite may still be reading.
};

}  // namespace formsql
