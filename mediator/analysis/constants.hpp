#pragma once

#include <map>

#include "capabilities/values/type.hpp"
#include "mediator/sql/tree.hpp"

struct sqlite3;

namespace formsql {

/// The values of a statement's parameters: those in `named` by their name, with or without its sign,
/// and the others by position.
struct Parameters {
    std::vector<Value> positional = {};
    std::map<std::string, Value, std::less<>> named = {};

    /// `name` is SQLite's, such as ":city" or "?2", and may be empty. Null if it has no value.
    const Value* find(std::string_view name, size_t number) const;
};

/// Works out the constant expressions of a statement. It leaves all but plain literals to SQLite,
/// so that the two cannot disagree.
class Constants {
public:
    /// `tokens` are those of the whole statement.
    Constants(sqlite3* connection, const sql::Tokens& tokens, const Parameters& parameters);

    /// As it is compared with a column of this type. Nothing unless it is the same on every run,
    /// and has no affinity or collation of its own.
    std::optional<Value> value(const sql::Node& expression, std::optional<Type> type = std::nullopt) const;

    /// As a condition: 1, 0 or NULL.
    std::optional<Value> truth(const sql::Node& expression) const;

private:
    std::optional<Value> evaluate(const sql::Node& expression, std::string_view prefix,
                                  std::optional<Type> type) const;

    sqlite3* connection_;
    std::map<const sql::Token*, const Value*> parameters_;
};

}  // namespace formsql
