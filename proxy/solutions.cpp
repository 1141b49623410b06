#include "proxy/solutions.hpp"

#include <algorithm>
#include <set>

namespace formsql::sparql {
namespace {

constexpr size_t kMaxJoinedRows = 200'000;

Verdict judge(const Term& value, const Term& wanted, const std::vector<Condition>& conditions) {
    Verdict verdict = wanted.is_constant() ? same(value, wanted) : Verdict::Yes;
    for (const Condition& condition : conditions) {
        if (condition.variable == wanted) verdict = std::min(verdict, condition.judge(value));
    }
    return verdict;
}

Solution picked(const Solution& row, const std::vector<size_t>& columns) {
    Solution result;
    result.reserve(columns.size());
    for (const size_t column : columns) result.push_back(column < row.size() ? row[column] : Term());
    return result;
}

std::vector<size_t> columns_of(const Solutions& solutions, const std::vector<Term>& variables) {
    std::vector<size_t> columns;
    for (const Term& variable : variables) columns.push_back(solutions.column(variable));
    return columns;
}

template <class Test>
bool all_in_column(const Solutions& solutions, size_t column, const Test& test) {
    return std::all_of(solutions.rows.begin(), solutions.rows.end(), [&](const Solution& row) {
        return column < row.size() && std::invoke(test, row[column]);
    });
}

bool is_resource(const Term& term) {
    return term.is(Term::Kind::Iri);
}

/// Sorts by the ORDER BY keys. Returns false where the standard leaves the order open: between kinds of term,
/// and between rows that tie.
bool sort(Solutions& solutions, const Modifiers& modifiers) {
    for (const Modifiers::OrderKey& key : modifiers.order) {
        const size_t column = solutions.column(key.variable);
        if (!all_in_column(solutions, column, is_resource) &&
            !all_in_column(solutions, column, &Term::is_plain) &&
            !all_in_column(solutions, column, &Term::is_exact_number))
            return false;
    }
    const auto precedes = [&](const Solution& a, const Solution& b) {
        for (const Modifiers::OrderKey& key : modifiers.order) {
            const size_t column = solutions.column(key.variable);
            const int order =
                compare_numbers(a[column], b[column]).value_or(a[column].text().compare(b[column].text()));
            if (order != 0) return (order < 0) != key.descending;
        }
        return false;
    };
    std::sort(solutions.rows.begin(), solutions.rows.end(), precedes);
    const std::vector<size_t> shown = columns_of(solutions, modifiers.projection);
    const auto tie = [&](const Solution& a, const Solution& b) {
        return !precedes(a, b) && picked(a, shown) != picked(b, shown);
    };
    return std::adjacent_find(solutions.rows.begin(), solutions.rows.end(), tie) == solutions.rows.end();
}

/// Removes duplicate rows, for DISTINCT. Returns false if a store may disagree: it may merge 1 and 1.0, or
/// keep two floats that print alike.
bool drop_repeats(std::vector<Solution>& rows) {
    std::set<Solution> seen;
    bool may_differ = false;
    std::erase_if(rows, [&](const Solution& row) {
        if (seen.insert(row).second) return false;
        may_differ = may_differ || std::any_of(row.begin(), row.end(), std::mem_fn(&Term::is_float));
        return true;
    });
    if (may_differ) return false;
    std::set<Row> values;
    return std::all_of(rows.begin(), rows.end(), [&](const Solution& row) {
        Row key;
        for (const Term& term : row)
            key.push_back(term.number() ? Value(*term.number())
                                        : Value(std::string(term.text()) + '@' + folded(term.language())));
        return values.insert(std::move(key)).second;
    });
}

}  // namespace

std::optional<Solutions> solutions_in(const View& view, const CacheSlot& slot, const Pattern& pattern) {
    Solutions solutions;
    std::vector<size_t> shown;
    std::vector<size_t> tested;  // The store has already tested the other nodes.
    for (size_t node = 0; node < slot.nodes.size(); ++node) {
        if (!PatternTable::agree_on(view.region, slot.region, node)) tested.push_back(node);
        if (slot.nodes[node].is_constant()) continue;
        shown.push_back(node);
        solutions.variables.push_back(slot.nodes[node]);
    }
    for (const Row& row : view.rows->rows()) {
        Verdict verdict = Verdict::Yes;
        for (size_t i = 0; i < tested.size() && verdict != Verdict::No; ++i)
            verdict = std::min(verdict, judge(PatternTable::term_at(view, row, tested[i]),
                                              slot.nodes[tested[i]], pattern.conditions));
        if (verdict == Verdict::Doubt) return std::nullopt;
        if (verdict == Verdict::No) continue;
        Solution& solution = solutions.rows.emplace_back();
        for (const size_t node : shown) solution.push_back(PatternTable::term_at(view, row, node));
    }
    return solutions;
}

bool are_true_to_the_store(const Pattern& pattern) {
    return std::none_of(pattern.conditions.begin(), pattern.conditions.end(),
                        std::mem_fn(&Condition::may_be_echoed));
}

std::optional<std::vector<Row>> rows_for(const CacheSlot& slot, const Solutions& solutions) {
    const std::vector<size_t> columns = columns_of(solutions, slot.nodes);
    std::vector<Row> rows(solutions.rows.size(), Row(columns.size()));
    for (size_t node = 0; node < columns.size(); ++node) {
        if (slot.nodes[node].is_constant()) continue;
        if (columns[node] == solutions.variables.size() ||
            !all_in_column(solutions, columns[node], &Term::is_constant))
            return std::nullopt;
        for (size_t i = 0; i < rows.size(); ++i) rows[i][node] = solutions.rows[i][columns[node]].code();
    }
    return rows;
}

std::optional<Solutions> joined(const Solutions& left, const Solutions& right) {
    Solutions both{left.variables};
    std::vector<Term> shared;
    std::vector<size_t> added;
    for (size_t i = 0; i < right.variables.size(); ++i) {
        const size_t column = left.column(right.variables[i]);
        (column < left.variables.size() ? shared : both.variables).push_back(right.variables[i]);
        if (column == left.variables.size()) added.push_back(i);
        // Stores differ on whether literals join by their value.
        if (column < left.variables.size() && !all_in_column(left, column, is_resource) &&
            !all_in_column(right, i, is_resource))
            return std::nullopt;
    }
    const std::vector<size_t> left_key = columns_of(left, shared);
    const std::vector<size_t> right_key = columns_of(right, shared);
    std::multimap<Solution, Solution> index;
    for (const Solution& row : right.rows) index.emplace(picked(row, right_key), picked(row, added));
    for (const Solution& row : left.rows) {
        for (auto [match, end] = index.equal_range(picked(row, left_key)); match != end; ++match) {
            Solution& combined = both.rows.emplace_back(row);
            combined.insert(combined.end(), match->second.begin(), match->second.end());
        }
        if (both.rows.size() > kMaxJoinedRows) return std::nullopt;
    }
    return both;
}

Solutions projected(const Solutions& solutions, const std::vector<Term>& variables) {
    const std::vector<size_t> columns = columns_of(solutions, variables);
    Solutions result{variables};
    result.rows.reserve(solutions.rows.size());
    for (const Solution& row : solutions.rows) result.rows.push_back(picked(row, columns));
    return result;
}

std::optional<Solutions> answer_from(Solutions solutions, const Query& query) {
    const Modifiers& modifiers = query.modifiers;
    if (!modifiers.order.empty() && !sort(solutions, modifiers)) return std::nullopt;
    if (solutions.variables != modifiers.projection) solutions = projected(solutions, modifiers.projection);
    std::vector<Solution>& rows = solutions.rows;
    if (modifiers.distinct && !drop_repeats(rows)) return std::nullopt;
    if (modifiers.offset > 0 || modifiers.limit < std::ssize(rows)) {
        // Without ORDER BY, a client that pages could get pages from two different orders.
        if (modifiers.order.empty()) return std::nullopt;
        rows.erase(rows.begin(), rows.begin() + std::min<int64_t>(modifiers.offset, std::ssize(rows)));
        rows.resize(static_cast<size_t>(std::min<int64_t>(modifiers.limit, std::ssize(rows))));
    }
    return query.form == Query::Form::Ask ? Solutions{{}, {}, !rows.empty()} : std::move(solutions);
}

}  // namespace formsql::sparql
