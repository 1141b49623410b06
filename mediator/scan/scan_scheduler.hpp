#pragma once

#include "mediator/analysis/restriction.hpp"
#include "mediator/scan/cross_source_rules.hpp"

namespace formsql {

/// One reference to a source, as SQLite scans it.
struct TableReference {
    std::string source;
    Restriction restriction = {};
};

/// One scan of a slot.
struct Scan {
    const TableReference* reference;
    SourceReader* reader;
    Plan plan;
    std::vector<const Row*> rows = {};
    bool ready = false;
    std::string supplies = {};  ///< for a scan that lists values for another source: by which rule
};

/// The scans of one statement.
///
/// SQLite asks for rows one scan at a time, and cannot be made to wait for several. So a statement is run in
/// passes: a scan that needs the network is noted and gives no rows, all noted scans are fetched side by
/// side, and the statement starts again. The pass that notes nothing gives the answer.
class ScanScheduler {
public:
    ScanScheduler(Catalog& catalog, QueryOptions options, Warn warn);
    ScanScheduler(const ScanScheduler&) = delete;
    ScanScheduler& operator=(const ScanScheduler&) = delete;

    StatementContext& context() { return context_; }

    /// From now on a scan waits for its rows, and no pass is repeated for want of them.
    void block() { blocking_ = true; }

    /// Sets how many scans a pass may miss before it is cut short.
    void limit_misses(size_t count) { max_misses_ = count; }

    /// The rows of a table reference, within the constraints that SQLite has `given`. They last as long as
    /// the scheduler. Null means that the pass has missed enough and must stop.
    const std::vector<const Row*>* scan(const TableReference& reference, const Region& given);
    /// Whether a rule can supply values for these columns.
    bool can_supply(const Schema& schema, const Region& region, const std::vector<size_t>& columns);

    /// The scans of this pass that gave no rows though they may have some.
    size_t missed() const { return missed_.size(); }
    bool pass_is_complete() const { return first_to_miss_ == nullptr; }

    /// The searches that fetch_missed() would send.
    std::vector<FetchBatch> plan_missed() const;
    /// Ends a pass, and fetches what it missed. Returns whether the statement has to be run again.
    bool fetch_missed();

    /// In the order in which they were first asked for.
    const std::vector<Scan*>& scans() const { return in_order_; }

private:
    SourceReader& reader(std::string_view source);
    Scan* find_or_plan(const TableReference& reference, const Region& given, int depth);
    std::optional<std::vector<Region>> with_supplied_values(const Schema& schema, std::vector<Region> regions,
                                                            int depth);
    bool forget_if_misled();
    void fetch(const std::vector<Scan*>& scans);

    Catalog& catalog_;
    StatementContext context_;
    CrossSourceRules cross_source_rules_;
    bool blocking_ = false;
    size_t max_misses_ = 1;
    std::map<const Wrapper*, SourceReader> readers_;
    std::map<std::pair<const TableReference*, std::string>, Scan> scans_;
    std::vector<Scan*> in_order_;
    std::map<std::string, TableReference> suppliers_;
    std::vector<Scan*> missed_;
    const TableReference* first_to_miss_ = nullptr;
    std::vector<decltype(scans_)> outdated_;  // SQLite may still be reading them
};

}  // namespace formsql
