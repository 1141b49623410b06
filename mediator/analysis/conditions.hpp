#pragma once

#include <functional>

#include "capabilities/forms/cdv.hpp"
#include "capabilities/regions/dnf.hpp"
#include "mediator/analysis/constants.hpp"

namespace formsql {

/// Reads a SQL condition as regions of one source, under three-valued logic. It errs towards more rows:
/// what it does not understand, or what concerns other tables, may be true and may be false.
class ConditionReader {
public:
    /// Gives the column of the source that a Column node names, if it surely names one.
    using Resolver = std::function<std::optional<size_t>(const sql::Node&)>;

    /// `strict` is for rules: a constant of another type than its column is an error, and a hidden column is
    /// like any other.
    ConditionReader(const Schema& schema, Resolver resolver, const Constants& constants, bool strict = false)
        : schema_(schema), resolver_(std::move(resolver)), constants_(constants), strict_(strict) {}

    /// The rows for which `condition` is true or, with `truth` false, false. NULL is neither.
    /// Throws for anything but = and IN on a column that the results do not show.
    Dnf rows(const sql::Node& condition, bool truth = true) const;

private:
    std::optional<size_t> column(const sql::Node& expression, bool by_equality) const;
    std::optional<Value> operand(const sql::Node& expression, size_t column) const;
    Dnf compared(const sql::Node& left, Comparison comparison, const sql::Node& right, bool truth) const;
    Dnf equality(const sql::Node& left, const sql::Node& right, bool truth) const;
    Dnf identity(const sql::Node& left, const sql::Node& right, bool truth) const;
    Dnf null_test(const sql::Node& expression, bool truth) const;
    Dnf membership(const sql::Node& node, bool truth) const;
    Dnf row_membership(const sql::Node& row, const sql::Node* first, bool truth) const;
    Dnf pattern(const sql::Node& node, bool truth) const;
    Dnf predicate(const sql::Node& node, bool truth) const;

    const Schema& schema_;
    Resolver resolver_;
    const Constants& constants_;
    bool strict_;
};

}  // namespace formsql
