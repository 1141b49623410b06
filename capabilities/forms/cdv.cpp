#include "capabilities/forms/cdv.hpp"

#include <algorithm>
#include <array>

#include "base/text/strings.hpp"

namespace formsql {
namespace {

constexpr std::array<std::string_view, 8> kOperatorNames{"=",  "<",  "<=",       ">",
                                                         ">=", "in", "contains", "prefix"};

}  // namespace

std::string_view operator_name(Operator op) {
    return kOperatorNames.at(static_cast<size_t>(op));
}

std::vector<Operator> all_operators() {
    std::vector<Operator> operators;
    for (size_t i = 0; i < kOperatorNames.size(); ++i) operators.push_back(static_cast<Operator>(i));
    return operators;
}

bool FormField::fits_with(const FormField& other) const {
    return (name != other.name || is_shared) &&
           std::all_of(with.begin(), with.end(), [&](const auto& setting) {
               const auto theirs = other.with.find(setting.first);
               return theirs == other.with.end() || theirs->second == setting.second;
           });
}

ValueSet Column::possible_values() const {
    return (domain ? *domain : ValueSet::all(type)).with_null(nullable);
}

Schema::Schema(std::string name, std::vector<Column> columns, std::vector<size_t> key)
    : name_(std::move(name)), columns_(std::move(columns)), key_(std::move(key)) {
    for (size_t i = 0; i < size(); ++i) universe_ = universe_.with(i, columns_[i].possible_values());
}

std::optional<size_t> Schema::find(std::string_view column) const {
    for (size_t i = 0; i < size(); ++i) {
        if (equal_folded(columns_[i].name, column)) return i;
    }
    return std::nullopt;
}

Row Schema::key_of(const Row& row) const {
    Row values;
    values.reserve(key_.size());
    for (const size_t column : key_) values.push_back(row[column]);
    return values;
}

std::vector<std::string> Schema::column_names() const {
    std::vector<std::string> names;
    names.reserve(size());
    for (const Column& column : columns_) names.push_back(column.name);
    return names;
}

}  // namespace formsql
