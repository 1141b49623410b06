#pragma once

#include "mediator/analysis/collations.hpp"
#include "mediator/scan/scan_scheduler.hpp"

struct sqlite3;

namespace formsql {

class SourceTables;

/// A virtual table over a source. It needs no CREATE, so it leaves nothing in the database.
struct SourceTable {
    SourceTables& owner;
    std::string name;
    int number;  ///< its place in the owner, which plans show as their index number
    TableReference reference;
    std::optional<Error> refusal = {};  ///< why SQLite was last told that a plan will not do
    bool accepted = false;              ///< some plan will
};

/// Makes the sources of a catalog tables of one SQLite connection, which must run no statement after this
/// goes.
class SourceTables {
public:
    /// Gives the ScanScheduler that a scan belongs to.
    using SchedulerFinder = std::function<std::shared_ptr<ScanScheduler>()>;

    /// The connection holds `kept_by_connection` for as long as it has any of the tables.
    SourceTables(sqlite3* connection, Catalog& catalog, SchedulerFinder find_scheduler,
                 std::shared_ptr<void> kept_by_connection = {});

    Catalog& catalog() const { return catalog_; }
    std::shared_ptr<ScanScheduler> scheduler() const { return find_scheduler_(); }

    /// The first copy has the source's name. Others let each reference have its own restriction.
    SourceTable& table(const std::string& source, size_t copy);
    const SourceTable* numbered(int number) const;

    /// Forgets all that was set or noted for the last statement.
    void reset();

    /// Why SQLite found no plan.
    std::optional<Error> refusal() const;

    /// What a table threw, which SQLite knows only as a message.
    std::exception_ptr failure;

    /// Take any plan: the statement is only being checked.
    bool permissive = false;

    Collations collations;

    /// The connection is someone else's. It shows no reason when it finds no plan, so a hopeless one is
    /// taken last of all, and fails in the scan.
    bool is_hosted = false;

    /// There, collations are known only once a statement runs.
    std::function<bool(std::string_view column)> may_collate;

private:
    sqlite3* connection_;
    Catalog& catalog_;
    SchedulerFinder find_scheduler_;
    std::weak_ptr<void> kept_by_connection_;
    std::map<std::pair<std::string, size_t>, SourceTable> tables_;
};

}  // namespace formsql
