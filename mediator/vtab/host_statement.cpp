#include "mediator/vtab/host_statement.hpp"

#include "base/sqlite/api.hpp"

#include <algorithm>

#include "base/sqlite/database.hpp"
#include "mediator/analysis/local_tables.hpp"
#include "mediator/sql/sqlite_values.hpp"

namespace formsql {
namespace {

using sql::Kind;
using sql::Node;
using sql::Token;

/// The first token outside all brackets that is one of `words`, or the end.
sql::Tokens::const_iterator find_outside_brackets(const sql::Tokens& tokens, std::string_view words) {
    int depth = 0;
    return std::find_if(tokens.begin(), tokens.end(), [&](const Token& token) {
        depth += static_cast<int>(token.is("(")) - static_cast<int>(token.is(")"));
        return depth == 0 && token.code != 0 && has_word(words, folded(token.text));
    });
}

/// The query of a SELECT, an INSERT or a CREATE TABLE. Any other statement is returned whole.
std::string_view query_of(const sql::Tokens& tokens) {
    const bool stores = has_word("create insert replace", folded(tokens.front().text));
    const auto start = stores ? find_outside_brackets(tokens, "select values with") : tokens.end();
    return sql::text_of(start != tokens.end() ? *start : tokens.front(), tokens.back());
}

/// The definitions of the temporary views and triggers that `text` can reach, which are the only ones that
/// may use a source.
std::vector<std::string> definitions_reached(sqlite3* connection, const std::string& text) {
    std::multimap<std::string, std::string> unused;
    const SqliteStatement stored = try_prepare(
        connection, "SELECT tbl_name, sql FROM sqlite_temp_master WHERE type IN ('view', 'trigger')");
    while (stored && sqlite3_step(stored.get()) == SQLITE_ROW)
        unused.emplace(folded(column_text(stored.get(), 0)), column_text(stored.get(), 1));
    std::vector<std::string> reached;
    for (size_t next = 0; next <= reached.size() && !unused.empty(); ++next) {
        const std::string user = next == 0 ? text : reached[next - 1];
        sql::Lexer lexer(user);
        for (sql::Tokens tokens; lexer.next_statement(tokens);) {
            for (const Token& token : tokens) {
                while (auto found = unused.extract(folded(token.name()))) reached.push_back(found.mapped());
            }
        }
    }
    return reached;
}

/// Writes `text` as one query, with its temporary views as WITH tables. If it is no query, or may set off a
/// trigger, the result does not parse, but it still has all their tokens.
std::string as_one_query(sqlite3* connection, const std::string& text) {
    const sql::Tokens tokens = sql::tokenise(text);
    if (tokens.empty()) return "";
    const bool only_reads = has_word("select values", folded(tokens.front().text));
    std::vector<std::string> tables;
    for (const std::string& definition : definitions_reached(connection, text)) {
        // SQLite stores each as "CREATE VIEW name ... AS query" or "CREATE TRIGGER ...".
        const sql::Tokens words = sql::tokenise(definition);
        const auto as = find_outside_brackets(words, "as");
        if (words.at(1).is("view") && as != words.end()) {
            tables.push_back(
                fmt::format("{} ({})", sql::text_of(words[2], *as), sql::text_of(as[1], words.back())));
        } else if (!only_reads) {
            tables.push_back(replace_all(definition, ";", " "));
        }
    }
    if (tables.empty()) return std::string(query_of(tokens));
    return fmt::format("WITH {} SELECT * FROM ({})", join(tables, ", "), query_of(tokens));
}

/// Adds the columns that a term of this WHERE sets equal to constants.
void add_equated(const Node& condition, const Lineages& lineages, const Node& core,
                 std::set<ColumnOrigin>& equated) {
    const Node& node = condition.bare();
    if (node.kind == Kind::And) {
        for (const Node* part : node.children()) add_equated(*part, lineages, core, equated);
    }
    if ((node.kind != Kind::Equality && node.kind != Kind::In) || node.first->kind != Kind::Column) return;
    const auto varies = [&](const Node& part) {
        return &part != node.first && (part.kind == Kind::Column || part.kind == Kind::Query);
    };
    if (!has_word("= == in", folded(node.first->next->text())) || node.any(varies)) return;
    const std::vector<const Node*> items = core.children(Kind::Item);
    const std::vector<ColumnOrigin>& origins = lineages.of(*node.first).origins;
    const auto item = lineages.items.find(node.first);
    if (origins.size() == 1 && item != lineages.items.end() && item->second == origins.front().item &&
        std::count(items.begin(), items.end(), item->second) > 0)
        equated.insert(origins.front());
}

/// The columns whose value SQLite is sure to pass on. A scan cannot tell which reference to its source it
/// serves, so leaving these out spares the other references a refusal.
std::set<ColumnOrigin> surely_passed_on(const Node& root, const Lineages& lineages) {
    std::set<ColumnOrigin> equated;
    if (root.has("left") || root.has("right") || root.has("full")) return equated;
    root.any([&](const Node& node) {
        if (const Node* where = node.kind == Kind::Core ? node.child(Kind::Where) : nullptr)
            add_equated(*where->first, lineages, node, equated);
        return false;
    });
    return equated;
}

}  // namespace

HostStatement::HostStatement(sqlite3* connection, const std::vector<std::string>& texts,
                             const SchemaFinder& schemas)
    : connection_(connection) {
    // The host's own table takes the place of a source of its name.
    const SchemaFinder visible = [&](const std::string& name) {
        return has_stored_table(connection, "", name) ? nullptr : schemas(name);
    };
    for (const std::string& text : texts) analyse(as_one_query(connection, text), visible);
}

void HostStatement::analyse(const std::string& text, const SchemaFinder& schemas) {
    const sql::Tokens tokens = sql::tokenise(text);
    const std::optional<sql::Tree> tree = sql::parse_query(tokens);
    (tree ? of_other_sources_ : hazards_).add_possible(tokens);
    if (!tree) return;
    const Lineages lineages = trace_lineages(*tree->root, schemas, connection_);
    for (const auto& [item, schema] : lineages.sources) analysed_.insert(schema);
    const std::set<ColumnOrigin> passed_on = surely_passed_on(*tree->root, lineages);
    for (const HazardSite& site : find_hazards(*tree->root, lineages)) {
        for (const ColumnOrigin& origin : site.columns) {
            if (site.hazard != Hazard::HiddenTested || !passed_on.contains(origin))
                hazards_.add(site.hazard, origin.schema->name(), origin.column().name);
        }
    }
}

bool HostStatement::has(Hazard hazard, const Schema& schema, size_t column) const {
    return hazards_.has(hazard, schema.name(), schema[column].name) ||
           (!analysed_.contains(&schema) &&
            of_other_sources_.has(hazard, schema.name(), schema[column].name));
}

std::string_view HostStatement::reason_to_ignore(const Schema& schema, const Argument& argument,
                                                 sqlite3_value* value) {
    using enum Argument::Test;
    const auto is_at_risk = [&](Hazard hazard) { return has(hazard, schema, argument.column); };
    const Column& column = schema[argument.column];
    if (argument.test == In)
        return is_at_risk(Hazard::CollatedList) ? "An IN or an OR under a collation supplies no values." : "";
    if (argument.test == Like || argument.test == Glob) {
        if (is_at_risk(Hazard::PatternInOn))
            return "A pattern supplies no value if the ON of an outer join may have one for that column.";
        return has_sqlites_own(argument.test == Like ? "LIKE" : "GLOB")
                   ? ""
                   : "This program defines its own like() or glob(), so a pattern supplies no value.";
    }
    if (equates_text_with_number(schema, argument, value) &&
        (is_at_risk(Hazard::NumberInRow) || is_at_risk(Hazard::UntypedInRow)))
        throw number_in_row_error(schema, argument.column);
    const bool may_be_in_row = !argument.is_literal && is_at_risk(Hazard::CollatedRow);
    if (argument.test == Equal && may_be_in_row) {
        throw make_error(ErrorCode::UnsupportedCondition,
                         "{}: SQLite can lose rows where a row value compares {} with a subquery under a "
                         "collation. Write +(the comparison), or use EXISTS.",
                         schema.name(), column.name);
    }
    if (argument.test == Equal || argument.test == Is) return "";
    if (may_be_in_row) return "A row value under a collation supplies no bound.";
    return sorts_as_utf8(column.type, value) ? ""
                                             : "In a UTF-16 database, a range of texts supplies no bound.";
}

/// SQLite compiles a statement again when the pattern of its own LIKE or GLOB is bound, and does not for a
/// function that replaces them. PRAGMA case_sensitive_like leaves them its own, and only makes LIKE match
/// fewer rows.
bool HostStatement::has_sqlites_own(std::string_view pattern_operator) {
    const auto [known, is_new] = is_sqlites_own_.try_emplace(pattern_operator, false);
    if (!is_new) return known->second;
    const SqliteStatement probe = try_prepare(
        connection_,
        fmt::format("SELECT 1 FROM sqlite_temp_master WHERE name {} ? LIMIT 0", pattern_operator));
    known->second = probe && bind_value(probe.get(), 1, "a") == SQLITE_OK &&
                    sqlite3_step(probe.get()) == SQLITE_DONE &&
                    sqlite3_stmt_status(probe.get(), SQLITE_STMTSTATUS_REPREPARE, 0) > 0;
    return known->second;
}

/// Whether the host compares the column's values with `bound` as formsql does. SQLite compares the bytes of
/// texts in the database's encoding, and all encodings agree only on ASCII.
bool HostStatement::sorts_as_utf8(Type type, sqlite3_value* bound) {
    constexpr unsigned char kFirstNonAscii = 0x80;
    if (is_numeric(type)) return true;
    const std::string text = from_sqlite(bound).value_or(Value()).to_text();
    if (is_fixed_text(type) &&
        std::all_of(text.begin(), text.end(), [](unsigned char c) { return c < kFirstNonAscii; }))
        return true;
    if (!is_utf8_) {
        const SqliteStatement probe = try_prepare(connection_, "SELECT CAST('a' AS BLOB)");
        is_utf8_ =
            probe && sqlite3_step(probe.get()) == SQLITE_ROW && sqlite3_column_bytes(probe.get(), 0) == 1;
    }
    return *is_utf8_;
}

}  // namespace formsql
