#include "mediator/analysis/truth_words.hpp"

#include <algorithm>

#include "mediator/analysis/local_tables.hpp"

namespace formsql {
namespace {

bool is_truth_name(std::string_view name) {
    return equal_folded(name, "true") || equal_folded(name, "false");
}

bool has_column_named_as_truth(const sql::Node& table, const SchemaFinder& schemas, sqlite3* connection) {
    const std::string name = table.tokens.back().name();
    const std::string database = table.tokens.size() > 1 ? table.tokens.front().name() : "";
    const Schema* schema = database.empty() || equal_folded(database, "main") ? schemas(name) : nullptr;
    if (schema != nullptr) return schema->find("true") || schema->find("false");
    const std::vector<LocalColumn> columns = local_columns(connection, database, name);
    return std::any_of(columns.begin(), columns.end(),
                       [](const LocalColumn& column) { return is_truth_name(column.name); });
}

}  // namespace

bool has_truth_words(const sql::Node& query, const SchemaFinder& schemas, sqlite3* connection) {
    return query.any(is_truth_word) && !query.any([&](const sql::Node& node) {
        if (node.kind == sql::Kind::Alias) return is_truth_name(node.tokens.back().name());
        return node.kind == sql::Kind::Table && has_column_named_as_truth(node, schemas, connection);
    });
}

}  // namespace formsql
