#include "wrappers/loader/column_spelling.hpp"

#include <algorithm>

#include "base/text/strings.hpp"
#include "wrappers/loader/sections.hpp"

namespace formsql {
namespace {

bool is_equality(Operator op) {
    return op == Operator::Equal || op == Operator::In;
}

bool has_only_equality(const Column& column) {
    return std::all_of(column.ops.begin(), column.ops.end(),
                       [](const auto& op) { return is_equality(op.first); });
}

void refuse_key(const Setting& table, std::string_view key, std::string_view types) {
    if (const Setting* given = table.find(key))
        throw given->error(fmt::format("'{}' needs type = {}", key, types));
}

/// Whether = and IN may be sent for a time. The site compares all that it holds, so they miss the rows whose
/// time the page or the column has cut short. They are used only where the form leaves no better way.
bool trusts_equality(const Column& column, const TimeSpelling& times) {
    if (!times.rounds() || !column.shown || (column.must_be_bound() && has_only_equality(column)))
        return true;
    if (column.takes_ranges()) return false;
    return column.type == Type::Date ? !times.sent().has_time() : times.shown().grain() <= kOneSecond;
}

DateFormat read_date_format(const Setting& table, std::string_view key, const Column& column,
                            const DateFormat& fallback) {
    const Setting* given = table.find(key);
    if (given == nullptr) return fallback;
    return given->with_position([&, pattern = given->text(), locale = table.text_or("locale", "en")] {
        DateFormat format(pattern, locale);
        if (column.type == Type::Timestamp || key == "send") format.require_clear_time();
        return format;
    });
}

TimeSpelling read_times(const Setting& table, const Column& column) {
    const DateFormat shown = read_date_format(
        table, "format", column, column.type == Type::Date ? DateFormat() : DateFormat::rfc3339());
    const DateFormat sent = read_date_format(table, "send", column, shown);
    const Setting* zone = table.find("zone");
    if (zone == nullptr) return {column.type, shown, sent, TimeZone()};
    TimeSpelling times(column.type, shown, sent,
                       zone->with_position([name = zone->text()] { return TimeZone::named(name); }));
    if (!times.rounds())
        throw zone->error("'zone' needs a time of day: set type = \"timestamp\", or a 'format' that has one");
    return times;
}

/// A date whose rows have times, and whose only field takes one instant, may find only the rows of midnight.
bool may_miss_the_rest_of_the_day(const Setting& table, const Column& column, const TimeSpelling& times) {
    return column.type == Type::Date && times.shown().has_time() && table.find("send") == nullptr &&
           column.shown && column.must_be_bound() && has_only_equality(column);
}

void read_time_spelling(const Setting& table, Column& column, ColumnSpelling& spelling) {
    spelling.times = read_times(table, column);
    const TimeSpelling& times = spelling.times;
    if (may_miss_the_rest_of_the_day(table, column, times)) {
        spelling.doubt = fmt::format(
            "{} is asked for as midnight, which may not find the rest of the day. Say what finds a whole "
            "day: "
            "send = \"%Y-%m-%d\", or send = \"{}\" if midnight does",
            column.name, table.text_or("format"));
    }
    if (times.rounds())
        column.reach = [times](Operator op, const Value& value) { return times.reach(op, value); };
    accept_only(column, [spelling, is_date = column.type == Type::Date,
                         equates = trusts_equality(column, times)](Operator op, const Value& value) {
        // A code is not rounded, so it cannot stand for a timestamp's bound.
        if (spelling.codes.contains(value)) return is_date || is_equality(op);
        return (equates || !is_equality(op)) && spelling.times.write(op, value).has_value();
    });
}

/// Reads a boolean's `format`, which has the page's words for true and for false.
std::map<std::string, bool> read_words(const Setting& format) {
    const std::vector<std::string_view> parts = split(format.text(), '/');
    std::map<std::string, bool> words;
    for (const std::string_view part : parts) words.emplace(folded(trimmed(part)), words.empty());
    if (parts.size() != 2 || words.size() != 2 || words.contains("") ||
        format.text().find('%') != std::string::npos)
        throw format.error(
            R"(the 'format' of a boolean is the page's words for true and for false, as in "In stock/Sold out")");
    return words;
}

void read_boolean_spelling(const Setting& table, Column& column, ColumnSpelling& spelling) {
    for (const auto& [op, field] : column.ops) {
        if (!is_equality(op))
            throw table.at("op").error(
                fmt::format("a boolean takes '=' or 'in', and not '{}'", operator_name(op)));
    }
    if (const Setting* format = table.find("format")) spelling.words = read_words(*format);
    const Setting* codes = table.find("codes");
    if (codes == nullptr || spelling.codes.empty()) return;
    if (spelling.codes.size() == 2 && equal_folded(spelling.codes.at(0), spelling.codes.at(1)))
        throw codes->error(
            "true and false have the same code; leave out the one that the form cannot ask for");
    spelling.has_bare_codes =
        std::none_of(codes->entries().begin(), codes->entries().end(), std::mem_fn(&Setting::is_text));
    // A checkbox has a code for true, and no way to ask for false.
    accept_only(column, [known = spelling.codes](Operator, const Value& value) {
        return known.contains(value) && !trimmed(known.at(value)).empty();
    });
}

char read_decimal_mark(const Setting& table, std::string_view key) {
    const Setting* mark = table.find(key);
    if (mark == nullptr) return '.';
    if (mark->text() != "." && mark->text() != ",")
        throw mark->error(
            fmt::format(R"(unknown {} '{}'; the decimal mark of a number is "." or ",")", key, mark->text()));
    return mark->text().front();
}

void read_sent_decimal(const Setting& table, const Column& column, ColumnSpelling& spelling) {
    spelling.sent_decimal = read_decimal_mark(table, "send");
    if (spelling.sent_decimal == ',' && column.type == Type::Real &&
        trimmed(table.text_or("separator")) == ",")
        throw table.at("send").error(
            "a decimal comma cannot be told from the 'separator'; change one of them");
}

}  // namespace

std::vector<std::string> spelling_keys() {
    return {"type", "format", "locale", "decimal", "codes", "send", "zone"};
}

Type read_type(const Setting& table) {
    const Setting* name = table.find("type");
    if (name == nullptr) return Type::Text;
    std::vector<std::string> names;
    names.reserve(kTypeCount);
    for (const TypeTraits& traits : kTypeTraits) names.emplace_back(traits.name);
    return static_cast<Type>(name->one_of(names));
}

Value read_value(const Setting& setting, const Value& value, const Column& column) {
    if (std::optional<Value> converted = parse_value(value.to_text(), column.type)) return *converted;
    throw setting.error(fmt::format("{} does not fit the type of '{}', which is {}", value.to_sql(),
                                    column.name, type_name(column.type)));
}

ColumnSpelling read_spelling(const Setting& table, Column& column) {
    ColumnSpelling spelling;
    spelling.decimal = read_decimal_mark(table, "decimal");
    if (const Setting* codes = table.find("codes")) {
        for (const Setting& code : codes->entries())
            spelling.codes[read_value(code, code.key(), column)] = code.scalar().to_text();
    }
    if (is_fixed_text(column.type)) {
        read_time_spelling(table, column, spelling);
    } else if (column.type == Type::Boolean) {
        read_boolean_spelling(table, column, spelling);
    } else {
        refuse_key(table, "format", R"("date", "timestamp" or "boolean")");
    }
    if (!is_fixed_text(column.type)) refuse_key(table, "zone", R"("timestamp" or "date")");
    if (type_spelling(column.type).key == "decimal") {
        read_sent_decimal(table, column, spelling);
    } else if (!is_fixed_text(column.type)) {
        refuse_key(table, "send",
                   R"("date", "timestamp", "integer" or "real"; for other words, use 'codes')");
    }
    return spelling;
}

void respell_wild_card(const Setting& table, Column& column, ColumnSpec& spec) {
    const Setting* any = table.find("any");
    if (any == nullptr) return;
    const std::string text = any->scalar().to_text();
    const DateFormat& sent = spec.spelling.times.sent();
    const bool is_time = column.type == Type::Timestamp ||
                         (column.type == Type::Date && (sent.is_epoch() || table.find("send") != nullptr));
    const bool is_value = is_time ? !sent.read(text) : column.type == Type::Boolean && any->is_boolean();
    const std::optional<Value> value = is_value ? parse_value(text, column.type) : std::nullopt;
    if (!value) return;
    const SpelledValue spelled = spell(column.type, spec.spelling, column.ops.begin()->first, *value);
    column.any = spelled.text;
    spec.is_any_bare = spelled.is_bare;
}

}  // namespace formsql
