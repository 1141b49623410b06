// SourceTables, which registers the sources of a catalog as virtual tables of one SQLite connection, and
// holds the state that their callbacks share. The connection must run no statement after it is destroyed.

#pragma once

#include "mediator/analysis/hazards.hpp"
#include "mediator/scan/scan_scheduler.hpp"

struct sqlite3;

namespace formsql {

class HostStatement;
class SourceTables;

/// A virtual table over a source. It needs no CREATE, so it leaves nothing in the database.
struct SourceTable {
    SourceTables& owner;
    std::string name;
    int number;  ///< It identifies the table in SQLite's plans, as their index number.
    TableReference reference;
    std::optional<Error> refusal = {};   ///< Why the last rejected plan was rejected.
    bool accepted = false;               ///< Whether any plan was accepted.
    std::set<size_t> details_read = {};  ///< The columns on detail pages that the statement may read.
};

class SourceTables {
public:
    /// Returns the ScanScheduler of the running statement.
    using SchedulerFinder = std::function<std::shared_ptr<ScanScheduler>()>;

    /// The connection holds `kept_by_connection` for as long as it has any of the tables.
    SourceTables(sqlite3* connection, Catalog& catalog, SchedulerFinder find_scheduler,
                 const std::shared_ptr<void>& kept_by_connection = {});

    Catalog& catalog() const { return catalog_; }
    std::shared_ptr<ScanScheduler> scheduler() const { return find_scheduler_(); }

    /// Returns a table over `source`, and registers it if it is new. Copy 0 has the source's name. Further
    /// copies let each reference in a statement have a separate restriction.
    SourceTable& table(const std::string& source, size_t copy);
    const SourceTable* find_by_number(int number) const;

    /// Returns the schema of a source by its name, or null if there is no such source.
    SchemaFinder schemas() const;

    /// Clears the state of the last statement.
    void reset();

    /// The reason why SQLite found no plan, or nothing if no plan was rejected.
    std::optional<Error> refusal() const;

    /// The exception that a callback threw. SQLite keeps only its message.
    std::exception_ptr failure;

    /// Whether to accept every plan, because the statement is only being checked for mistakes.
    bool permissive = false;

    /// The hazards that remain in the statement as SQLite is given it.
    Hazards hazards;

    /// Whether the statement may compare under a collation other than BINARY.
    bool has_collations = false;

    /// Returns the running statement of a connection that another program owns. It takes the place of
    /// `hazards`, since such a statement is known only once it runs.
    std::function<std::shared_ptr<HostStatement>()> host_statement;

    /// Whether another program owns the connection. SQLite gives that program no reason when it finds no
    /// plan, so an impossible plan is accepted at the highest cost, and its scan fails with the reason.
    bool is_hosted() const { return host_statement != nullptr; }

private:
    sqlite3* connection_;
    Catalog& catalog_;
    SchedulerFinder find_scheduler_;
    std::weak_ptr<void> kept_by_connection_;
    std::map<std::pair<std::string, size_t>, SourceTable> tables_;
};

}  // namespace formsql
