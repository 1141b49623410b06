#include "wrappers/description/spelling.hpp"

#include <algorithm>

#include "base/text/strings.hpp"
#include "web/formats/booleans.hpp"
#include "web/formats/numbers.hpp"

namespace formsql {

namespace {

std::optional<Value> read_text_cell(std::string& text, const ColumnSpelling& /*spec*/, char /*decimal*/) {
    return Value(std::move(text));
}

SpelledValue write_text_field(const Value& value, Operator /*op*/, const ColumnSpelling& /*spec*/) {
    return {value.to_text()};
}

template <Type kType>
std::optional<Value> read_number_cell(std::string& text, const ColumnSpelling& /*spec*/, char decimal) {
    return read_amount(trimmed(text), kType, decimal);
}

SpelledValue write_number_field(const Value& value, Operator /*op*/, const ColumnSpelling& spec) {
    std::string text = write_number(value);
    std::replace(text.begin(), text.end(), '.', spec.sent_decimal);
    return {.text = std::move(text), .is_bare = spec.sent_decimal == '.'};
}

std::optional<Value> read_time_cell(std::string& text, const ColumnSpelling& spec, char /*decimal*/) {
    return spec.times.read(trimmed(text));
}

SpelledValue write_time_field(const Value& value, Operator op, const ColumnSpelling& spec) {
    return {.text = spec.times.write(op, value).value_or(value.text()),
            .is_bare = spec.times.sent().is_epoch()};
}

std::optional<Value> read_boolean_cell(std::string& text, const ColumnSpelling& spec, char /*decimal*/) {
    const std::string word = folded(trimmed(text));
    if (const auto given = spec.words.find(word); given != spec.words.end()) return given->second ? 1 : 0;
    std::optional<Value> value;
    if (const std::optional<bool> usual = read_boolean(word)) value = *usual ? 1 : 0;
    for (const auto& [meaning, code] : spec.codes) {
        if (!equal_folded(code, word)) continue;
        // A "1" that is also the code of false could mean either.
        return value.value_or(meaning) == meaning ? std::optional(meaning) : std::nullopt;
    }
    return value;
}

SpelledValue write_boolean_field(const Value& value, Operator /*op*/, const ColumnSpelling& /*spec*/) {
    return {.text = value == 0 ? "false" : "true", .is_bare = true};
}

// The rows are in the order of Type. A missing row does not compile.
constexpr std::array<TypeSpelling, kTypeCount> kSpellings = std::to_array<TypeSpelling>({
    {read_text_cell, write_text_field},
    {read_number_cell<Type::Integer>, write_number_field, "decimal"},
    {read_number_cell<Type::Real>, write_number_field, "decimal"},
    {read_time_cell, write_time_field, "format"},
    {read_boolean_cell, write_boolean_field, "format"},
    {read_time_cell, write_time_field, "format"},
});

}  // namespace

const TypeSpelling& type_spelling(Type type) {
    return kSpellings[static_cast<size_t>(type)];
}

SpelledValue spell(Type type, const ColumnSpelling& spelling, Operator op, const Value& value) {
    const bool is_whole_value = op != Operator::Contains && op != Operator::Prefix;
    if (const auto code = spelling.codes.find(value); code != spelling.codes.end() && is_whole_value)
        return {.text = code->second, .is_bare = spelling.has_bare_codes, .is_code = true};
    return type_spelling(type).write(value, op, spelling);
}

std::optional<Value> parse_value(std::string_view text, Type type) {
    if (type == Type::Boolean) {
        const std::optional<bool> truth = read_boolean(text);
        return truth ? std::optional<Value>(*truth ? 1 : 0) : std::nullopt;
    }
    if (type == Type::Timestamp)
        return TimeSpelling(type, DateFormat::rfc3339(), DateFormat::rfc3339(), TimeZone()).read(text);
    if (is_numeric(type)) return read_number(text, type, '.');
    const Value value = std::string(text);
    return fits_type(value, type) ? std::optional(value) : std::nullopt;
}

}  // namespace formsql
