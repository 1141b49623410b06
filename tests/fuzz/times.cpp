// Fuzzes the readers of dates, times, zones and booleans. The input is a format, a zone and a text, each on a
// line. A bound that can be written must reach at least as far as it was asked to.

#include "tests/fuzz/fuzz.hpp"
#include "web/formats/booleans.hpp"
#include "web/formats/time_spelling.hpp"

namespace formsql {
namespace {

void read_and_write(Type type, const TimeSpelling& spelling, const std::string& text) {
    const std::optional<Value> value = spelling.read(text);
    if (!value) return;
    require(fits_type(*value, type));
    spelling.write(Operator::Equal, *value);
    for (const Operator op :
         {Operator::Less, Operator::LessEqual, Operator::Greater, Operator::GreaterEqual}) {
        if (!spelling.write(op, *value) || !spelling.rounds()) continue;
        const Reach reach = spelling.reach(op, *value);
        require(reach.possible.contains(reach.sure));
        require(reach.sure.contains(*value) || op == Operator::Less || op == Operator::Greater);
    }
}

}  // namespace

void fuzz(const std::string& input) {
    const auto [pattern, rest] = in_two(input);
    const auto [zone_name, text] = in_two(rest);
    read_boolean(text);
    const UtcTime next = first_instant_from(text);
    require(next > kLastInstant ||
            (timestamp_text(next) >= text && parse_timestamp(timestamp_text(next)) == next));

    const TimeZone zone = zone_name.empty() ? TimeZone() : TimeZone::named(zone_name);
    const DateFormat standard = DateFormat::rfc3339();
    const DateFormat format = pattern.empty() ? standard : DateFormat(pattern);
    for (const Type type : {Type::Date, Type::Timestamp}) {
        read_and_write(type, TimeSpelling(type, format, format, zone), text);
        read_and_write(type, TimeSpelling(type, standard, format, zone), text);
    }
}

}  // namespace formsql
