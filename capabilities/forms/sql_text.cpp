#include "capabilities/forms/sql_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text/strings.hpp"

namespace formsql {
namespace {

// The keywords that SQLite never accepts as an unquoted column name.
constexpr std::string_view kReserved =
    " add all alter and as autoincrement between case cast check collate commit constraint create "
    "current_date"
    " current_time current_timestamp default deferrable delete distinct drop else escape except exists "
    "foreign"
    " from group having in index insert intersect into is isnull join limit not nothing notnull null on or "
    "order"
    " primary raise references returning select set table then to transaction union unique update using "
    "values"
    " when where ";

std::string any_of(const std::vector<std::string>& alternatives) {
    return alternatives.size() == 1 ? alternatives.front() : fmt::format("({})", join(alternatives, " OR "));
}

/// Whether the members read better as a list than as ranges.
bool is_list(const ValueSet& set) {
    const std::optional<uint64_t> count = set.count();
    return count && *count > 0 && *count <= 2 * set.intervals().size();
}

std::string list_sql(const std::string& name, const ValueSet& set, bool negated) {
    std::vector<std::string> literals;
    for (const Value& value : set.values()) literals.push_back(value.to_sql());
    if (literals.size() == 1) return fmt::format("{} {} {}", name, negated ? "<>" : "=", literals.front());
    return fmt::format("{} {}IN ({})", name, negated ? "NOT " : "", join(literals, ", "));
}

std::string interval_sql(const std::string& name, const Interval& interval) {
    const auto& [low, high] = interval;
    if (low && high && low->value == high->value) return fmt::format("{} = {}", name, low->value.to_sql());
    if (low && high && low->inclusive && high->inclusive) {
        return fmt::format("{} BETWEEN {} AND {}", name, low->value.to_sql(), high->value.to_sql());
    }
    std::vector<std::string> ends;
    if (low) ends.push_back(fmt::format("{} {} {}", name, low->inclusive ? ">=" : ">", low->value.to_sql()));
    if (high)
        ends.push_back(fmt::format("{} {} {}", name, high->inclusive ? "<=" : "<", high->value.to_sql()));
    return join(ends, " AND ");
}

std::string values_sql(const std::string& name, const ValueSet& set) {
    if (is_list(set)) return list_sql(name, set, false);
    if (is_list(set.complement())) return list_sql(name, set.complement(), true);
    std::vector<std::string> ranges;
    for (const Interval& interval : set.intervals()) ranges.push_back(interval_sql(name, interval));
    return any_of(ranges);
}

std::string test_sql(const std::string& name, const TextTest& test) {
    const std::string star = test.ignore_case ? "%" : "*";
    const std::string_view special = test.ignore_case ? "%_\\" : "*?[";
    std::string pattern = test.kind == TextTest::Kind::Contains ? star : "";
    for (const char c : test.text) {
        if (special.find(c) == std::string_view::npos) {
            pattern += c;
        } else {
            pattern += test.ignore_case ? fmt::format("\\{}", c) : fmt::format("[{}]", c);
        }
    }
    if (test.kind != TextTest::Kind::Equals) pattern += star;
    const bool escaped = test.ignore_case && test.text.find_first_of(special) != std::string::npos;
    return fmt::format("{} {}{} {}{}", name, test.negated ? "NOT " : "", test.ignore_case ? "LIKE" : "GLOB",
                       enclosed(pattern, '\''), escaped ? " ESCAPE '\\'" : "");
}

std::string constraint_sql(const std::string& name, const Constraint& constraint) {
    const ValueSet& values = constraint.values();
    if (!values.has_values()) return name + " IS NULL";
    std::vector<std::string> terms;
    if (!values.has_all_values()) terms.push_back(values_sql(name, values));
    for (const TextTest& test : constraint.tests()) terms.push_back(test_sql(name, test));
    if (terms.empty()) return name + " IS NOT NULL";
    return values.has_null() ? any_of({join(terms, " AND "), name + " IS NULL"}) : join(terms, " AND ");
}

}  // namespace

std::string to_sql(const Region& region, const Schema& schema) {
    if (region.empty()) return "FALSE";
    std::vector<std::string> terms;
    for (const auto& [column, constraint] : region.sides()) {
        terms.push_back(constraint_sql(sql_name(schema[column].name), *constraint));
    }
    return terms.empty() ? "TRUE" : join(terms, " AND ");
}

std::string describe_row(const Row& row, const Schema& schema) {
    std::vector<std::string> cells;
    for (size_t i = 0; i < row.size(); ++i) {
        cells.push_back(fmt::format("{} = {}", schema[i].name, abridged(row[i].to_sql())));
    }
    return join(cells, ", ");
}

std::string sql_name(std::string_view name) {
    const bool word =
        !name.empty() && !is_digit(name.front()) &&
        std::all_of(name.begin(), name.end(), [](char c) { return is_letter(c) || is_digit(c) || c == '_'; });
    const bool reserved = kReserved.find(fmt::format(" {} ", folded(name))) != std::string_view::npos;
    return word && !reserved ? std::string(name) : enclosed(name, '"');
}

}  // namespace formsql
