// Access, the conditions that SQLite's planner passes to one scan of a source. The functions here turn them
// into a region, find the mandatory columns that they leave unbound, and estimate the cost of the scan.

#pragma once

#include "base/error.hpp"
#include "capabilities/forms/cdv.hpp"
#include "mediator/analysis/restriction.hpp"

struct sqlite3_value;

namespace formsql {

/// A condition on a column. SQLite evaluates its other side, and passes the value when the scan starts.
struct Argument {
    enum class Test : char {
        Equal = '=',
        In = 'I',
        Is = 'S',
        Less = '<',
        LessEqual = 'L',
        Greater = '>',
        GreaterEqual = 'G',
        Like = '%',
        Glob = '*',
    };

    size_t column;
    Test test;
    bool is_literal = false;  ///< Whether the other side is a literal, which has no affinity.
};

/// How SQLite has chosen to scan a table.
using Access = std::vector<Argument>;

bool has_argument(const Access& access, size_t column);

/// Encodes an Access as text, which SQLite keeps with the statement and passes to each scan.
std::string encode_access(const Access& access);
Access decode_access(std::string_view text);

/// The rows that can satisfy `access`, given one value for each argument. It errs towards more rows.
Region region_given(const Schema& schema, const Restriction& restriction, const Access& access,
                    sqlite3_value** values);

/// Whether an argument sets a text column equal to a number that is no literal.
bool equates_text_with_number(const Schema& schema, const Argument& argument, sqlite3_value* value);

/// The error for such an argument if it may come from a row value. See Hazard::NumberInRow.
Error number_in_row_error(const Schema& schema, size_t column);

/// The mandatory columns that get no value from `region` or `access`.
std::vector<size_t> left_unbound(const Schema& schema, const Region& region, const Access& access);

/// Whether `region` gives the column a list of values, without NULL.
bool is_listed(const Region& region, size_t column);

/// The error for a scan that gives a hidden column no value, though a condition reads it.
Error unreached_condition_error(const Schema& schema, size_t column);

constexpr double kCostOfRequest = 1000;  ///< In SQLite's unit of cost, which is about one row read.

/// The expected cost and size of a scan, by which SQLite's planner chooses the order of a join.
struct Estimate {
    double cost = 0;
    double rows = 0;
};

Estimate estimate(const Schema& schema, const Restriction& restriction, const Access& access);

}  // namespace formsql
