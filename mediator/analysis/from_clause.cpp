#include "mediator/analysis/from_clause.hpp"

#include <algorithm>

namespace formsql {
namespace {

using sql::Kind;
using sql::Node;

/// Reads a condition on a table that an outer join may pad with NULLs. Leaving out one of the table's rows
/// can make a padded row appear, so only the terms that a row of NULLs also fails may restrict it.
Dnf safe_with_nulls(const Node& condition, const ConditionReader& reader, const Row& nulls) {
    const Node& node = condition.bare();
    if (node.kind != Kind::And) {
        Dnf rows = reader.rows(node);
        return rows.contains(nulls) ? Dnf::unknown() : rows;
    }
    Dnf all = Dnf::everything();
    for (const Node* part = node.first; part != nullptr; part = part->next)
        all = all.both(safe_with_nulls(*part, reader, nulls));
    return all;
}

}  // namespace

FromClause::FromClause(const Node& owner, const std::function<const Schema*(const Node&)>& schema_of)
    : where_(owner.child(Kind::Where)) {
    for (const Node* item = owner.child(Kind::Item); item != nullptr && item->kind == Kind::Item;
         item = item->next) {
        const Node* join = item->child(Kind::Join);
        const auto is = [&](std::string_view side) {
            return join != nullptr && (join->has(side) || join->has("full"));
        };
        tables_.push_back({item, schema_of(*item), is("left"), is("right")});
    }
}

bool FromClause::is_join_column(const std::string& name) const {
    return std::any_of(tables_.begin() + 1, tables_.end(), [&](const Table& table) {
        const Node* list = table.item->child(Kind::Using);
        const auto names_it = [&](const sql::Token& token) { return equal_folded(token.name(), name); };
        return table.item->first->has("natural") ||
               (list != nullptr && std::any_of(list->tokens.begin(), list->tokens.end(), names_it));
    });
}

/// The column of `table` that `name` matches, without regard to the other tables.
std::optional<size_t> FromClause::named_column(size_t table, const Node& name) const {
    const Node* alias = item(table).child(Kind::Alias);
    const sql::Token& table_name = (alias != nullptr ? alias : item(table).child(Kind::Table))->tokens.back();
    if (name.tokens.size() > 3 ||
        (name.tokens.size() == 3 && !equal_folded(name.tokens.front().name(), table_name.name())))
        return std::nullopt;
    return schema(table)->find(name.tokens.back().name());
}

/// The column of `table` that `name` certainly refers to. SQLite refuses a name that two tables have, unless
/// they are joined on it by USING or NATURAL. It then refers to the first table's column.
std::optional<size_t> FromClause::resolve(size_t table, const Node& name) const {
    const std::optional<size_t> column = named_column(table, name);
    if (!column || size() == 1 || !is_join_column((*schema(table))[*column].name)) return column;
    for (size_t other = 0; other < size(); ++other) {
        if (tables_[other].keeps_right) return std::nullopt;
        if (other < table &&
            (schema(other) != nullptr ? named_column(other, name).has_value() : name.tokens.size() == 1))
            return std::nullopt;
    }
    return column;
}

bool FromClause::may_be_null_before(size_t table, size_t join) const {
    if (tables_[table].keeps_left && table < join) return true;
    for (size_t later = table + 1; later < join; ++later) {
        if (tables_[later].keeps_right) return true;
    }
    return false;
}

Restriction FromClause::restriction(size_t table, const Constants& constants) const {
    const ConditionReader reader(
        *schema(table), [&](const Node& name) { return resolve(table, name); }, constants);
    Restriction result{.rows = Dnf::everything()};
    const auto apply = [&](const Node* clause, size_t join) {
        if (clause == nullptr) return;
        const bool with_nulls = may_be_null_before(table, join);
        result.rows =
            result.rows.both(with_nulls ? safe_with_nulls(*clause->first, reader, Row(schema(table)->size()))
                                        : reader.rows(*clause->first));
    };
    // An outer join keeps all rows of its preserved side, so ON does not restrict that side.
    for (size_t join = table; join < size(); ++join) {
        const bool is_kept = join == table ? tables_[join].keeps_right : tables_[join].keeps_left;
        if (!is_kept) apply(item(join).child(Kind::On), join);
    }
    apply(where_, size());
    return result;
}

}  // namespace formsql
