#pragma once

#include "mediator/analysis/conditions.hpp"
#include "mediator/analysis/restriction.hpp"

namespace formsql {

/// The tables of one FROM, and which of its conditions may be applied to a table before it is joined.
class FromClause {
public:
    /// `owner` is a Core or a Group.
    FromClause(const sql::Node& owner, const std::function<const Schema*(const sql::Node& item)>& schema_of);

    size_t size() const { return tables_.size(); }
    const sql::Node& item(size_t table) const { return *tables_[table].item; }

    /// Null unless it is a source.
    const Schema* schema(size_t table) const { return tables_[table].schema; }

    Restriction restriction(size_t table, const Constants& constants) const;

private:
    struct Table {
        const sql::Node* item;
        const Schema* schema;
        bool keeps_left;   // LEFT or FULL: this table may be filled in with NULLs
        bool keeps_right;  // RIGHT or FULL: so may all those before it
    };

    std::optional<size_t> named_column(size_t table, const sql::Node& name) const;
    std::optional<size_t> resolve(size_t table, const sql::Node& name) const;
    bool is_join_column(const std::string& name) const;
    bool may_be_null_before(size_t table, size_t join) const;
    std::vector<size_t> hidden_columns_mentioned(size_t table) const;

    const sql::Node* where_;
    std::vector<Table> tables_;
};

}  // namespace formsql
