// Fuzzes the SQL lexer and grammar, the rewriting of chains, and the reading of conditions.

#include "base/sqlite/database.hpp"
#include "capabilities/forms/naturalise.hpp"
#include "mediator/analysis/hazards.hpp"
#include "mediator/analysis/references.hpp"
#include "mediator/sql/rewrite.hpp"
#include "mediator/sql/statement.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace formsql {

void fuzz(const std::string& input) {
    using enum Operator;
    static const Schema schema(
        "t", {{.name = "airport", .ops = {{Equal, {"a"}}, {Contains, {"c"}}}, .ignore_case = true},
              {.name = "stars", .type = Type::Integer, .ops = {{Greater, {"g"}}, {LessEqual, {"l"}}}},
              {.name = "day", .type = Type::Date, .ops = {{Less, {"d"}}}},
              {.name = "done", .type = Type::Boolean, .ops = {{Equal, {"done"}}}},
              {.name = "at", .type = Type::Timestamp, .ops = {{GreaterEqual, {"since"}}, {Less, {"until"}}}},
              {.name = "rain", .type = Type::Real, .ops = {{Greater, {"r"}}}},
              {.name = "sky", .shown = false, .ops = {{Equal, {"s"}}}}});
    static const Database database(":memory:", "SQLite");
    sql::Lexer lexer(input);
    for (sql::Statement statement{input}; lexer.next_statement(statement.tokens);) {
        statement.error_at(statement.tokens.back().text.data(), "");
        sql::possible_chain(statement.tokens);
        Hazards().add_possible(statement.tokens);
        const std::optional<sql::Tree> tree = sql::parse_query(statement.tokens);
        if (!tree) continue;
        may_refuse([&] {
            sql::edited(statement.text(), sql::inlining_ctes(*tree->root));
            sql::edited(statement.text(), sql::keeping_false_conjunctions(*tree->root));
            sql::without_chains(*tree->root);
            const auto schemas = [](const std::string& /*name*/) { return &schema; };
            find_hazards(*tree->root, trace_lineages(*tree->root, schemas, database.handle()));
            for (const Reference& reference :
                 analyse(*tree->root, schemas, Constants(database.handle(), statement.tokens, {}, true))
                     .references) {
                for (const Region& region : reference.restriction.rows.regions()) naturalise(schema, region);
            }
        });
    }
}

}  // namespace formsql
