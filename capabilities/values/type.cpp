#include "capabilities/values/type.hpp"

#include "capabilities/values/date.hpp"

#include <limits>

namespace formsql {

namespace {

constexpr Ranking kIntegerRanking{
    .first = std::numeric_limits<int64_t>::min(),
    .last = std::numeric_limits<int64_t>::max(),
    .rank = [](const Value& value) { return value.integer(); },
    .at_rank = [](int64_t rank) { return Value(rank); },
};

constexpr Ranking kDayRanking{
    .first = kFirstDay,
    .last = kLastDay,
    .rank = [](const Value& value) { return first_day_from(value.text()); },
    .at_rank = [](int64_t rank) { return Value(iso_date(rank)); },
};

bool is_iso_date(std::string_view text) {
    return parse_day(text).has_value();
}

}  // namespace

// The rows are in the order of Type. A missing row does not compile.
constexpr std::array<TypeTraits, kTypeCount> kTypeTraits = std::to_array<TypeTraits>({
    {.name = "text", .storage = Type::Text, .example_literal = "'...'"},
    {.name = "integer", .storage = Type::Integer, .ranking = &kIntegerRanking, .example_literal = "1"},
    {.name = "real", .storage = Type::Real, .example_literal = "1"},
    {.name = "date",
     .storage = Type::Text,
     .ranking = &kDayRanking,
     .is_valid_text = is_iso_date,
     .text_width = 10,
     .example_literal = "'2024-01-31'",
     .sample_text = "2000-01-01"},
});

bool fits_type(const Value& value, Type type) {
    if (value.is_number() != is_numeric(type)) return false;
    return !is_fixed_text(type) || traits_of(type).is_valid_text(value.text());
}

}  // namespace formsql
