// FromClause, the tables of one FROM clause. It decides which ON and WHERE conditions may be applied to a
// table before it is joined. With outer joins, not all of them may.

#pragma once

#include "mediator/analysis/conditions.hpp"
#include "mediator/analysis/restriction.hpp"

namespace formsql {

class FromClause {
public:
    /// `owner` is a Core or a Group node. `schema_of` returns null for an item that is not a source.
    FromClause(const sql::Node& owner, const std::function<const Schema*(const sql::Node& item)>& schema_of);

    size_t size() const { return tables_.size(); }
    const sql::Node& item(size_t table) const { return *tables_[table].item; }

    /// The schema of a table, or null if the table is not a source.
    const Schema* schema(size_t table) const { return tables_[table].schema; }

    /// The rows of `table` that the join can need. The table must be a source.
    Restriction restriction(size_t table, const Constants& constants) const;

private:
    struct Table {
        const sql::Node* item;
        const Schema* schema;
        bool keeps_left;   // The join is LEFT or FULL, so this table may be padded with NULLs.
        bool keeps_right;  // The join is RIGHT or FULL, so all tables before it may be padded.
    };

    std::optional<size_t> named_column(size_t table, const sql::Node& name) const;
    std::optional<size_t> resolve(size_t table, const sql::Node& name) const;
    bool is_join_column(const std::string& name) const;
    bool may_be_null_before(size_t table, size_t join) const;

    const sql::Node* where_;
    std::vector<Table> tables_;
};

}  // namespace formsql
