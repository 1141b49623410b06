// Hazards, the conditions of a statement that SQLite's planner reports wrongly to a virtual table, or not at
// all, where that would lose rows or waste requests.

#pragma once

#include <set>

#include "mediator/analysis/lineage.hpp"
#include "mediator/sql/rewrite.hpp"

namespace formsql {

enum class Hazard : uint8_t {
    /// An OR of equalities, or an IN with a subquery, compares under a collation. SQLite reports it as an IN
    /// under BINARY.
    CollatedList,
    /// A row value is compared with a subquery that brings a collation. SQLite reports a comparison under
    /// BINARY for each column. If the table takes one from an IN, SQLite itself drops the rows that fail it.
    CollatedRow,
    /// A row value is tested with IN against a subquery that has a numeric value in the place of a text
    /// column. If the table takes it, SQLite itself compares it as text.
    NumberInRow,
    /// The same, but the subquery's value has no type, and most likely is a text.
    UntypedInRow,
    /// The ON of an outer join has a LIKE or a GLOB about a table that the join preserves. SQLite reports it
    /// as if it stood in WHERE.
    PatternInOn,
    /// A text column is compared with a value such as CAST(7 AS INTEGER), which SQLite reports as the literal
    /// 7. Only the literal is turned into text.
    CastNumber,
    /// A condition reads a hidden column. A scan that is not told of it would give NULL there.
    HiddenTested,
    /// A condition reads a detail page. SQLite would not leave it until the row has passed the others.
    DetailTested,
};

/// Whether a column is NULL in a search that gives it no value.
inline bool is_null_unless_asked(const Column& column) {
    return !column.shown && !column.must_be_bound();
}

/// One hazard in a parsed statement.
struct HazardSite {
    Hazard hazard;
    const sql::Node* condition;  ///< It is null for USING and NATURAL.
    std::vector<ColumnOrigin> columns;

    /// The brackets that keep SQLite from reporting the condition wrongly, if there are such.
    std::optional<sql::Wrapping> remedy = {};
};

/// A quick test that spares the commonest queries the search for hazards. It errs towards false.
bool has_no_hazard(const sql::Node& query, const Analysis& analysis);

/// The hazards of `query`, outer conditions first.
std::vector<HazardSite> find_hazards(const sql::Node& query, const Lineages& lineages);

/// Which columns of which tables have which hazards.
class Hazards {
public:
    void add(Hazard hazard, std::string_view table, std::string_view column);

    /// Adds all that a statement with these tokens may have, for one that could not be parsed.
    void add_possible(const sql::Tokens& tokens);

    bool has(Hazard hazard, std::string_view table, std::string_view column) const;

private:
    std::set<std::tuple<Hazard, std::string, std::string>> entries_;  // An empty name stands for all.
};

}  // namespace formsql
