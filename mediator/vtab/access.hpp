#pragma once

#include "capabilities/forms/cdv.hpp"
#include "mediator/analysis/restriction.hpp"

struct sqlite3_value;

namespace formsql {

/// A condition whose other side SQLite works out and hands over when it scans.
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
    bool is_literal = false;  ///< known to have no affinity of its own
};

/// How SQLite has chosen to scan a table.
using Access = std::vector<Argument>;

/// As text, which SQLite keeps with the statement.
std::string encode_access(const Access& access);
Access decode_access(std::string_view text);

/// The rows that can pass, given one value for each argument. It errs towards more rows.
Region region_given(const Schema& schema, const Restriction& restriction, const Access& access,
                    sqlite3_value** values);

/// The columns that need a value in `region`, and that `access` gives none.
std::vector<size_t> left_unbound(const Schema& schema, const Restriction& restriction, const Region& region,
                                 const Access& access);

/// For SQLite's planner to choose the order of a join by.
struct Estimate {
    double cost = 0;
    double rows = 0;
};

Estimate estimate(const Schema& schema, const Restriction& restriction, const Access& access);

}  // namespace formsql
