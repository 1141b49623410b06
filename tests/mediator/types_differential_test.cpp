// Random statements on booleans and timestamps must give SQLite's answers in both stores, through splits of a
// capped site, remainders and widening.

#include "base/hash.hpp"
#include "testbed/random.hpp"
#include "tests/support/redis_server.hpp"
#include "tests/support/tickets_fixture.hpp"

namespace formsql {
namespace {

constexpr std::array kComparisons{"<", "<=", ">", ">=", "<", ">=", "=", "<>"};

/// A literal that is often a value of the column, and often only like one.
std::string time_literal(Random& random, size_t column) {
    if (random.chance(0.08))
        return random.pick(std::array{"'abc'", "''", "2024", "2025.5", "NULL", "x'00'", "'2024-1'"});
    std::string text = random.pick(tickets().rows)[column].text();
    if (random.chance(0.4)) text.resize(random.pick(std::array<size_t, 4>{10, 13, 16, 19}));
    if (random.chance(0.15)) text += random.pick(std::array{".000", ".25", "T10:00", "Z"});
    const std::string literal = Value(text).to_sql();
    return random.chance(0.1) ? fmt::format("datetime({}, '+1 hour')", literal) : literal;
}

std::string time_condition(Random& random) {
    const size_t column = 1 + random.below(2);
    const std::string name =
        random.chance(0.15) ? "date(" + tickets().columns[column] + ")" : tickets().columns[column];
    const std::string first = time_literal(random, column);
    const std::string second = time_literal(random, column);
    switch (random.below(8)) {
        case 0: return fmt::format("{} BETWEEN {} AND {}", name, first, second);
        case 1: return fmt::format("{} IN ({}, {})", name, first, second);
        case 2: return fmt::format("{} LIKE {} || '%'", name, first);
        default: return fmt::format("{} {} {}", name, random.pick(kComparisons), first);
    }
}

std::string flag_condition(Random& random) {
    std::string name = random.pick(std::array{"done", "done", "urgent", "cost"});
    if (random.chance(0.3)) return name;
    const char* op = random.pick(std::array{"=", "<>", "IS", "IS NOT", "IS DISTINCT FROM", ">", "<="});
    const char* operand = random.pick(
        std::array{"TRUE", "FALSE", "(true)", "0", "1", "2", "0.5", "'1'", "'true'", "NULL", "12.25"});
    return random.chance(0.8) ? fmt::format("{} {} {}", name, op, operand)
                              : fmt::format("{} {} {}", operand, op, name);
}

std::string ticket_condition(Random& random, int depth) {
    if (depth == 0 || random.chance(0.25))
        return random.chance(0.6) ? time_condition(random) : flag_condition(random);
    const std::string left = ticket_condition(random, depth - 1);
    if (random.chance(0.15)) return "NOT (" + left + ")";
    const char* op = random.chance(0.7) ? "AND" : "OR";
    return fmt::format("({} {} {})", left, op, ticket_condition(random, depth - 1));
}

std::string ticket_statement(Random& random) {
    const std::string condition = ticket_condition(random, 2);
    switch (random.below(10)) {
        case 0: return "SELECT * FROM tickets WHERE " + condition + " LIMIT 7";
        case 1:
            return "SELECT done, count(*), max(changed) FROM tickets WHERE " + condition + " GROUP BY done";
        case 2:
            return "SELECT a.id, b.id FROM (SELECT * FROM tickets WHERE " + condition +
                   " ORDER BY id LIMIT 3) a LEFT JOIN tickets b ON b.changed = a.opened AND b.done = "
                   "a.urgent";
        default: return "SELECT * FROM tickets WHERE " + condition;
    }
}

class TypesDifferential : public WithTickets, public testing::WithParamInterface<const char*> {
protected:
    TypesDifferential() {
        const std::string_view variant = GetParam();
        if (variant == "off") settings.cache = "off";
        if (variant == "redis") settings.cache = redis_.emplace().url();
        if (variant == "tiny") settings.cache_size = 9000;
        statement_options.query.widen = variant == "wide";
    }

    /// The mediator writes to its cache as it ends, so it must end before Redis does.
    void TearDown() override { restart(); }

private:
    std::optional<RedisServer> redis_;
};

TEST_P(TypesDifferential, RandomStatementsGiveSqlitesAnswers) {
    SCOPED_TRACE(fmt::format("SEED={}", test_seed()));
    Random random(test_seed() + stable_hash(GetParam()));
    constexpr int kStatements = 80;
    int with_rows = 0;
    for (int i = 0; i < kStatements && !HasFailure(); ++i) {
        if (i % 4 == 0) restart();
        // The views expire before they cover the whole table.
        if (i % 6 == 0) now += std::chrono::hours(25);
        const std::string statement = ticket_statement(random);
        SCOPED_TRACE(statement);
        const std::vector<Row> given = rows(statement);
        EXPECT_TRUE(oracle.accepts(statement, given));
        with_rows += static_cast<int>(!given.empty());
    }
    EXPECT_GT(with_rows, kStatements / 3) << "Empty answers show little.";
    EXPECT_EQ(warnings, "");
}

INSTANTIATE_TEST_SUITE_P(Caches, TypesDifferential, testing::Values("off", "tiny", "file", "wide", "redis"),
                         [](const auto& variant) { return std::string(variant.param); });

}  // namespace
}  // namespace formsql
