// Access, the conditions that SQLite's planner passes to one scan of a source. The functions here turn them
// into a region, find the mandatory columns that they leave unbound, and estimate the cost of the scan.

#pragma once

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

/// Encodes an Access as text, which SQLite keeps with the statement and passes to each scan.
std::string encode_access(const Access& access);
Access decode_access(std::string_view text);

/// The rows that can satisfy `access`, given one value for each argument. It errs towards more rows.
Region region_given(const Schema& schema, const Restriction& restriction, const Access& access,
                    sqlite3_value** values);

/// The columns that need a value and get none from `region` or `access`.
std::vector<size_t> left_unbound(const Schema& schema, const Restriction& restriction, const Region& region,
                                 const Access& access);

/// The expected cost and size of a scan, by which SQLite's planner chooses the order of a join.
struct Estimate {
    double cost = 0;
    double rows = 0;
};

Estimate estimate(const Schema& schema, const Restriction& restriction, const Access& access);

}  // namespace formsql
