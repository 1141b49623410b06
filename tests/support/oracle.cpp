#include "tests/support/oracle.hpp"

#include <sqlite3.h>

#include <algorithm>
#include <map>
#include <span>

#include "base/text/strings.hpp"
#include "mediator/sql/lexer.hpp"
#include "mediator/sql/sqlite_values.hpp"
#include "testbed/sites/data.hpp"

namespace formsql {
namespace {

/// These are the parts of a statement that decide which rows come, and in which order.
struct TopLevelClauses {
    std::string without_limit;
    bool has_order_by = false;
    std::string offset = "0";
};

TopLevelClauses top_level_clauses(const std::string& statement) {
    const sql::Tokens tokens = sql::tokenise(statement);
    TopLevelClauses clauses;
    size_t limit = tokens.size();
    int depth = 0;
    for (size_t i = 0; i < tokens.size(); ++i) {
        depth += static_cast<int>(tokens[i].is("(")) - static_cast<int>(tokens[i].is(")"));
        if (depth > 0) continue;
        if (tokens[i].is("order")) clauses.has_order_by = true;
        if (tokens[i].is("limit")) limit = i;
        if (i <= limit) continue;
        // SQLite takes both "LIMIT count OFFSET offset" and "LIMIT offset, count".
        if (tokens[i].is("offset")) clauses.offset = sql::text_of(tokens.at(i + 1), tokens.back());
        if (tokens[i].is(",")) clauses.offset = sql::text_of(tokens[limit + 1], tokens[i - 1]);
    }
    clauses.without_limit = sql::text_of(tokens.front(), tokens.at(limit - 1));
    return clauses;
}

/// Two rows have the same text only if their values and storage classes are the same.
std::string typed_text(const Row& row) {
    std::vector<std::string> cells;
    for (const Value& value : row)
        cells.push_back(value.is_real() ? fmt::format("real {}", value.real()) : value.to_sql());
    return "(" + join(cells, ", ") + ")";
}

/// Returns the position of the first of `rows` that `supply` lacks, or has too few copies of.
template <class Item>
std::optional<size_t> first_missing(std::span<const Item> rows, std::span<const Item> supply) {
    std::map<Item, int> copies;
    for (const Item& row : supply) ++copies[row];
    for (size_t i = 0; i < rows.size(); ++i) {
        if (--copies[rows[i]] < 0) return i;
    }
    return std::nullopt;
}

std::vector<std::string> typed_texts(const std::vector<Row>& rows) {
    std::vector<std::string> texts(rows.size());
    std::transform(rows.begin(), rows.end(), texts.begin(), typed_text);
    return texts;
}

/// Returns more terms for an ORDER BY, which break its ties by every column of the result.
std::string tie_breakers(size_t columns, std::string_view direction) {
    std::string terms;
    for (size_t i = 1; i <= columns; ++i) terms += fmt::format(", {} COLLATE BINARY {}", i, direction);
    return terms;
}

/// Returns where each run of tied rows ends, given one result with its ties broken in opposite directions.
///
/// The sort keys need not be in the result, so the rows alone do not show a tie. But the two orders have
/// passed the same rows only at the end of a run, or inside a run of equal rows, where a cut does no harm.
std::vector<size_t> ends_of_ties(const std::vector<Row>& ascending, const std::vector<Row>& descending) {
    std::vector<size_t> ends;
    std::map<Row, int> surplus;
    const auto count = [&](const Row& row, int change) {
        if ((surplus[row] += change) == 0) surplus.erase(row);
    };
    for (size_t i = 0; i < ascending.size(); ++i) {
        count(ascending[i], 1);
        count(descending.at(i), -1);
        if (surplus.empty()) ends.push_back(i + 1);
    }
    return ends;
}

/// Returns the position of the first row of `answer` that the statement's ORDER BY cannot put there.
std::optional<size_t> first_misplaced(const Database& database, const TopLevelClauses& clauses,
                                      std::span<const Row> answer) {
    const auto ordered = [&](std::string_view direction) {
        return rows_from(database, clauses.without_limit + tie_breakers(answer.front().size(), direction));
    };
    const std::vector<Row> ascending = ordered("ASC");
    const auto offset = static_cast<size_t>(
        rows_from(database, "SELECT max(0, CAST(" + clauses.offset + " AS INTEGER))").at(0).at(0).integer());
    const auto in_answer = [&](size_t position) {
        return std::clamp(position, offset, offset + answer.size()) - offset;
    };
    size_t begin = 0;
    for (const size_t end : ends_of_ties(ascending, ordered("DESC"))) {
        const std::optional<size_t> missing =
            first_missing(answer.subspan(in_answer(begin), in_answer(end) - in_answer(begin)),
                          std::span(ascending).subspan(begin, end - begin));
        if (missing) return in_answer(begin) + *missing;
        begin = end;
    }
    return std::nullopt;
}

}  // namespace

void switch_off_faulty_optimisations(const Database& database) {
    constexpr unsigned kTransitiveConstraints = 0x80;
    constexpr unsigned kBloomFilter = 0x80000;
    sqlite3_test_control(SQLITE_TESTCTRL_OPTIMIZATIONS, database.handle(),
                         kTransitiveConstraints | kBloomFilter);
}

Oracle::Oracle() {
    switch_off_faulty_optimisations(database_);
    for (const Dataset* data : {&flights(), &hotels(), &weather()}) load(*data);
}

void Oracle::load(const Dataset& data) {
    std::vector<std::string> columns;
    columns.reserve(data.columns.size());
    for (size_t i = 0; i < data.columns.size(); ++i)
        columns.push_back(data.columns[i] + " " + std::string(type_name(storage_of(data.types[i]))));
    std::vector<std::string> tuples;
    for (const Row& row : data.rows) {
        std::vector<std::string> values;
        for (const Value& value : row) values.push_back(value.to_sql());
        tuples.push_back("(" + join(values, ",") + ")");
    }
    database_.script(fmt::format("CREATE TABLE {0}({1}); INSERT INTO {0} VALUES {2}", data.name,
                                 join(columns, ","), join(tuples, ",")));
}

testing::AssertionResult Oracle::accepts(const std::string& statement, const std::vector<Row>& answer) {
    const auto rejection = [&](const std::string& reason) {
        return testing::AssertionFailure() << reason << "\n" << statement;
    };
    const TopLevelClauses clauses = top_level_clauses(statement);
    const std::vector<std::string> given = typed_texts(answer);
    const std::vector<std::string> expected = typed_texts(rows(statement));
    if (given.size() != expected.size()) {
        return rejection(fmt::format("The answer has {}, and SQLite's has {}.", counted(given.size(), "row"),
                                     expected.size()));
    }
    if (given == expected) return testing::AssertionSuccess();
    if (const auto at = first_missing<std::string>(given, typed_texts(rows(clauses.without_limit))))
        return rejection(
            fmt::format("Row {}, {}, is not SQLite's, or comes too often.", *at + 1, given[*at]));
    if (const auto at = clauses.has_order_by ? first_misplaced(database_, clauses, answer) : std::nullopt) {
        return rejection(fmt::format("Row {}, {}, is out of order. SQLite has {} there.", *at + 1, given[*at],
                                     expected[*at]));
    }
    return testing::AssertionSuccess();
}

std::vector<Row> rows_from(const Database& database, const std::string& statement) {
    sqlite3_stmt* raw = nullptr;
    if (sqlite3_prepare_v2(database.handle(), statement.c_str(), -1, &raw, nullptr) != SQLITE_OK)
        throw database.failure();
    const SqliteStatement owner(raw);
    std::vector<Row> rows;
    for (int status = 0; (status = sqlite3_step(raw)) != SQLITE_DONE;) {
        if (status != SQLITE_ROW) throw database.failure();
        Row& row = rows.emplace_back();
        for (int i = 0; i < sqlite3_column_count(raw); ++i)
            row.push_back(from_sqlite(sqlite3_column_value(raw, i)).value_or("blob"));
    }
    return rows;
}

}  // namespace formsql
