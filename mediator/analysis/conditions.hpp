// ConditionReader, which turns a SQL condition into regions of one source, under three-valued logic. It errs
// towards more rows: a part that it does not understand, or that is about other tables, is taken to be
// possibly true and possibly false.

#pragma once

#include <functional>

#include "capabilities/forms/cdv.hpp"
#include "capabilities/regions/dnf.hpp"
#include "mediator/analysis/constants.hpp"

namespace formsql {

class ConditionReader {
public:
    /// Returns the column of the source that a Column node names, or nothing if that is not certain.
    using Resolver = std::function<std::optional<size_t>(const sql::Node&)>;

    /// `strict` is for reading rules. It makes a constant of the wrong type for its column an error, and
    /// allows any condition on a hidden column.
    ConditionReader(const Schema& schema, Resolver resolver, const Constants& constants, bool strict = false)
        : schema_(schema), resolver_(std::move(resolver)), constants_(constants), strict_(strict) {}

    /// The rows for which `condition` is true or, if `truth` is false, for which it is false. NULL is
    /// neither. Throws for any test but = and IN on a hidden column, which is one that the results do not
    /// show.
    Dnf rows(const sql::Node& condition, bool truth = true) const;

private:
    std::optional<size_t> column(const sql::Node& expression, bool by_equality) const;
    bool is_flag(const sql::Node& expression) const;
    std::optional<Value> operand(const sql::Node& expression, size_t column) const;
    Dnf compared(const sql::Node& left, Comparison comparison, const sql::Node& right, bool truth) const;
    std::optional<size_t> column_under_date(const sql::Node& expression) const;
    Dnf day_compared(size_t column, Comparison comparison, const sql::Node& other, bool truth) const;
    Dnf equality(const sql::Node& left, const sql::Node& right, bool truth) const;
    Dnf identity(const sql::Node& left, const sql::Node& right, bool truth) const;
    Dnf flag(const sql::Node& expression, bool truth) const;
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
