// The functions that read the individual tables of a description, for use within the loader.
#pragma once

#include "wrappers/description/description.hpp"

namespace formsql {

RequestSpec read_request(const Setting& table, Environment& environment);

/// Reads `rate`, `concurrency` and `timeout` from a `[request]` table.
Limits read_limits(const Setting& table);

/// Reads the `[results]` table of the description `file`.
ResultsSpec read_results(const Setting& file);
/// Reads a table with the keys of `[results]`, whose format has been found.
ResultsSpec read_results_table(const Setting& table, const Format& format);

std::pair<Column, ColumnSpec> read_column(const Setting& table, const Format& format);

/// Keeps the values that fail `test` from being sent, besides those that the column refuses already.
void accept_only(Column& column, std::function<bool(Operator, const Value&)> test);

/// Gives a column with no `op` the operators that its format supports by default.
void add_default_operators(const Format& format, Column& column);

/// Reads the graph pattern of a SPARQL source. Returns null for any other format.
std::shared_ptr<const GraphPattern> read_pattern(const Setting& file);

/// Checks the columns against the pattern, and sets up the request for the SPARQL protocol.
void fit_to_endpoint(const Setting& file, Description& description);

/// Reads `join`, and checks the columns' templates. Call it once the request and the columns are read.
void read_templates(const Setting& file, Description& description);

/// Throws for a field that is no variable of the GraphQL query, and for a required variable with no field.
void check_graphql_variables(const Setting& file, const Description& description);

/// Throws if some search would leave a {field} in the URL unfilled. Also keeps values such as ".." from being
/// sent in one.
void check_path_fields(const Setting& request, Description& description);

}  // namespace formsql
