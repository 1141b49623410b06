// Column and Schema, which say what one source can be asked. Each column has a capability description vector
// (CDV): whether it is mandatory, whether results show it, its operators, its wild card and its domain.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "capabilities/regions/region.hpp"

namespace formsql {

enum class Operator : uint8_t { Equal, Less, LessEqual, Greater, GreaterEqual, In, Contains, Prefix };

/// The operator as a description spells it: "=", "<=", "in", "contains".
std::string_view operator_name(Operator op);
std::vector<Operator> all_operators();

/// The form field behind an operator.
struct FormField {
    std::string name;
    /// Other fields to set, which say which column a shared search box searches.
    std::map<std::string, std::string> with = {};
    bool is_shared = false;  ///< Whether it takes several conditions at once, each written by a template.

    /// Whether both can be filled in at once. A search box that columns share can serve only one of them.
    bool fits_with(const FormField& other) const;
};

/// What a site returns for a bound that had to be rounded to what its field takes.
struct Reach {
    ValueSet sure;      ///< It returns every row with one of these values, however it reads the bound.
    ValueSet possible;  ///< It may return rows with these values too. They include the sure ones.
};

/// A column and its CDV, whose parts a description calls `in`, `out`, `op`, `any` and `domain`.
struct Column {
    std::string name;
    Type type = Type::Text;
    bool mandatory = false;
    /// Whether results show it (`out`). A hidden column holds the value that it was asked with, or NULL.
    bool shown = true;
    std::map<Operator, FormField> ops = {};
    std::optional<std::string> any = {};
    std::optional<ValueSet> domain = {};
    bool nullable = true;
    bool ignore_case = false;
    /// Whether it is on a page of its own for each row. It is then NULL in the rows of a view.
    bool is_detail = false;

    /// Whether the site takes this value for this operator. If it is unset, the site takes every value.
    std::function<bool(Operator, const Value&)> accepts = {};

    /// The reach of a range operator with an accepted value. It is set if the field rounds its bounds, and is
    /// then sure of at least what was asked.
    std::function<Reach(Operator, const Value&)> reach = {};

    /// Whether it is read from the pages of a search.
    bool is_listed() const { return shown && !is_detail; }

    bool takes(Operator op) const { return ops.contains(op); }

    /// Whether the form takes both a lower and an upper bound.
    bool takes_ranges() const {
        return (takes(Operator::GreaterEqual) || takes(Operator::Greater)) &&
               (takes(Operator::LessEqual) || takes(Operator::Less));
    }

    /// Whether every search must give this column a value.
    bool must_be_bound() const { return mandatory && !any; }

    /// Every value that the column can hold.
    ValueSet possible_values() const;
};

/// The columns of one source. Regions and rows refer to columns by their positions here.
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

    /// The position of the column with this name, if there is one. It ignores letter case, as SQL does.
    std::optional<size_t> find(std::string_view column) const;
    std::vector<std::string> column_names() const;

    /// The region in which all rows lie, given the domains and the columns that are never NULL.
    const Region& universe() const { return universe_; }

private:
    std::string name_;
    std::vector<Column> columns_;
    std::vector<size_t> key_;
    Region universe_;
};

}  // namespace formsql
