#include "wrappers/description/spelling.hpp"

#include "base/text/strings.hpp"
#include "capabilities/values/date.hpp"
#include "web/formats/numbers.hpp"

namespace formsql {

namespace {

std::optional<Value> read_text_cell(std::string& text, const ColumnSpelling& /*spec*/, char /*decimal*/) {
    return Value(std::move(text));
}

std::string write_text_field(const Value& value, Operator /*op*/, const ColumnSpelling& /*spec*/) {
    return value.to_text();
}

template <Type kType>
std::optional<Value> read_number_cell(std::string& text, const ColumnSpelling& /*spec*/, char decimal) {
    return read_number(trimmed(text), kType, decimal);
}

std::string write_number_field(const Value& value, Operator /*op*/, const ColumnSpelling& /*spec*/) {
    return write_number(value);
}

std::optional<Value> read_date_cell(std::string& text, const ColumnSpelling& spec, char /*decimal*/) {
    return spec.dates.read(trimmed(text));
}

/// The day to write for a bound. With a time in the format, "up to a day" is "up to the next midnight", which
/// unlike 23:59 covers times that are finer than the format.
std::string day_to_send(std::string_view iso, Operator op, const DateFormat& dates) {
    const std::optional<Day> day = parse_day(iso);
    const bool needs_next = dates.has_time() && op == Operator::LessEqual && day && *day < kLastDay;
    return needs_next ? iso_date(*day + 1) : std::string(iso);
}

std::string write_date_field(const Value& value, Operator op, const ColumnSpelling& spec) {
    // A row's date is that of its own time zone, so a range must reach from the earliest zone to the latest.
    DateFormat::Zone zone = DateFormat::Zone::Utc;
    if (op == Operator::GreaterEqual || op == Operator::Greater) zone = DateFormat::Zone::Earliest;
    if (op == Operator::LessEqual || op == Operator::Less) zone = DateFormat::Zone::Latest;
    return spec.dates.write(day_to_send(value.text(), op, spec.dates), zone);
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

SpelledValue spell(Type type, const ColumnSpelling& spelling, Operator op, const Value& value) {
    const bool is_whole_value = op != Operator::Contains && op != Operator::Prefix;
    if (const auto code = spelling.codes.find(value); code != spelling.codes.end() && is_whole_value)
        return {.text = code->second, .is_code = true};
    return {.text = type_spelling(type).write(value, op, spelling), .is_bare = value.is_number()};
}

bool can_send_date(std::string_view iso, Operator op, const DateFormat& dates) {
    return dates.can_write(day_to_send(iso, op, dates));
}

}  // namespace formsql
