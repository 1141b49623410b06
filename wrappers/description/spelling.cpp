#include "wrappers/description/spelling.hpp"

#include "base/text/regex.hpp"
#include "base/text/strings.hpp"
#include "web/formats/numbers.hpp"

namespace formsql {

namespace {

std::optional<Value> read_text_cell(std::string& text, const ColumnSpec& /*spec*/, char /*decimal*/) {
    return Value(std::move(text));
}

std::string write_text_field(const Value& value, const ColumnSpec& spec) {
    return spec.is_regex ? quote_regex(value.to_text()) : value.to_text();
}

template <Type kType>
std::optional<Value> read_number_cell(std::string& text, const ColumnSpec& /*spec*/, char decimal) {
    return read_number(trimmed(text), kType, decimal);
}

std::string write_number_field(const Value& value, const ColumnSpec& /*spec*/) {
    return write_number(value);
}

std::optional<Value> read_date_cell(std::string& text, const ColumnSpec& spec, char /*decimal*/) {
    return spec.dates.read(trimmed(text));
}

std::string write_date_field(const Value& value, const ColumnSpec& spec) {
    return spec.dates.write(value.text());
}

// The rows are in the order of Type. A missing row does not compile.
constexpr std::array<TypeSpelling, kTypeCount> kSpellings = std::to_array<TypeSpelling>({
    {read_text_cell, write_text_field},
    {read_number_cell<Type::Integer>, write_number_field, "decimal"},
    {read_number_cell<Type::Real>, write_number_field, "decimal"},
    {read_date_cell, write_date_field, "format"},
});

}  // namespace

const TypeSpelling& type_spelling(Type type) {
    return kSpellings[static_cast<size_t>(type)];
}

}  // namespace formsql
