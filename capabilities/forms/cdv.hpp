#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "capabilities/regions/region.hpp"

namespace formsql {

enum class Operator : uint8_t { Equal, Less, LessEqual, Greater, GreaterEqual, In, Contains, Prefix };

/// As a description spells it: "=", "<=", "in", "contains".
std::string_view operator_name(Operator op);
std::vector<Operator> all_operators();

/// The form field behind an operator.
struct FormField {
    std::string name;
    std::map<std::string, std::string> with = {};  ///< fields that say which column a shared box searches
};

/// A column and its capability description vector: in, out, op, any, domain.
struct Column {
    std::string name;
    Type type = Type::Text;
    bool mandatory = false;
    bool shown = true;  ///< `out`. A hidden column holds the value it was asked with, or NULL.
    std::map<Operator, FormField> ops = {};
    std::optional<std::string> any = {};
    std::optional<ValueSet> domain = {};
    bool nullable = true;
    bool ignore_case = false;

    /// Whether the site takes this value for this operator. Unset: it takes all.
    std::function<bool(Operator, const Value&)> accepts = {};

    bool takes(Operator op) const { return ops.contains(op); }

    /// Whether no search can be sent without a value for it.
    bool must_be_bound() const { return mandatory && !any; }

    /// Every value that it can hold.
    ValueSet possible_values() const;
};

/// What one source can be asked. Regions and rows number their columns as it does.
class Schema {
public:
    Schema(std::string name, std::vector<Column> columns, std::vector<size_t> key = {});

    const std::string& name() const { return name_; }
    const std::vector<Column>& columns() const { return columns_; }
    const Column& operator[](size_t column) const { return columns_[column]; }
    size_t size() const { return columns_.size(); }

    /// The columns that identify a row; none if that is not known.
    const std::vector<size_t>& key() const { return key_; }
    /// The values of `row` in the key columns.
    Row key_of(const Row& row) const;

    /// Ignores letter case, as SQL does.
    std::optional<size_t> find(std::string_view column) const;
    std::vector<std::string> column_names() const;

    /// Where all rows lie, given the domains and the columns that are never NULL.
    const Region& universe() const { return universe_; }

private:
    std::string name_;
    std::vector<Column> columns_;
    std::vector<size_t> key_;
    Region universe_;
};

}  // namespace formsql
