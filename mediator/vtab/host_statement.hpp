// HostStatement, what can be found out about a statement that another program is running on its connection.
// Its text is known only once it runs, after SQLite has chosen the arguments of each scan. So a scan first
// asks here which of them it may rely on.

#pragma once

#include "mediator/analysis/hazards.hpp"
#include "mediator/vtab/access.hpp"

namespace formsql {

class HostStatement {
public:
    /// `texts` are those of the statements that may be the running one. There is nearly always just one.
    HostStatement(sqlite3* connection, const std::vector<std::string>& texts, const SchemaFinder& schemas);

    /// Whether a column of a source has this hazard.
    bool has(Hazard hazard, const Schema& schema, size_t column) const;

    /// Why a scan must ignore an argument with this value, or an empty text if it may use it. Throws if
    /// SQLite would lose rows whatever the scan returns.
    std::string_view reason_to_ignore(const Schema& schema, const Argument& argument, sqlite3_value* value);

private:
    void analyse(const std::string& text, const SchemaFinder& schemas);
    bool has_sqlites_own(std::string_view pattern_operator);
    bool sorts_as_utf8(Type type, sqlite3_value* bound);

    sqlite3* connection_;
    Hazards hazards_;
    std::set<const Schema*> analysed_;
    Hazards of_other_sources_;  // For a source that the text does not name, as when a trigger reads it.
    std::map<std::string_view, bool> is_sqlites_own_;
    std::optional<bool> is_utf8_;
};

}  // namespace formsql
