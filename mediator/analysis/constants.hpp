// Constants, which evaluates the constant expressions of a statement, and Parameters, the values bound to it.
// Everything but a plain literal is evaluated by SQLite, so that the analysis cannot disagree with it.

#pragma once

#include <map>

#include "capabilities/values/type.hpp"
#include "mediator/sql/tree.hpp"

struct sqlite3;

namespace formsql {

/// The values of a statement's parameters. A key of `named` may have its prefix (":city") or not ("city"). A
/// parameter that is not in `named` is looked up by position.
struct Parameters {
    std::vector<Value> positional = {};
    std::map<std::string, Value, std::less<>> named = {};

    /// Returns a parameter's value, or null if it has none. `name` is as SQLite gives it, such as ":city" or
    /// "?2", and may be empty. `number` counts from 1.
    const Value* find(std::string_view name, size_t number) const;
};

/// Whether a node is the word TRUE or FALSE, which SQLite takes for a column if one has that name.
bool is_truth_word(const sql::Node& node);

/// Whether a statement may ask for the time of day, which differs each time that it runs.
bool reads_time_of_day(const sql::Tokens& tokens);

class Constants {
public:
    /// `tokens` are those of the whole statement. `has_truth_words` says that TRUE and FALSE name no column
    /// anywhere in it, and so are constants.
    Constants(sqlite3* connection, const sql::Tokens& tokens, const Parameters& parameters,
              bool has_truth_words = false);

    /// The value of `expression`, converted as for a comparison with a column of `type`. Returns nothing if
    /// it may differ between executions, or has an explicit affinity or collation.
    std::optional<Value> value(const sql::Node& expression, std::optional<Type> type = std::nullopt) const;

    /// The value of `expression` as a condition: 1, 0 or NULL. Returns nothing if it is not constant.
    std::optional<Value> truth(const sql::Node& expression) const;

private:
    bool is_constant(const sql::Node& expression) const;
    std::optional<Value> evaluate(const sql::Node& expression, std::string_view prefix,
                                  std::optional<Type> type) const;

    sqlite3* connection_;
    bool has_truth_words_;
    std::map<const sql::Token*, const Value*> parameters_;
};

}  // namespace formsql
