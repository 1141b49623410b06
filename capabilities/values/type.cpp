#include "capabilities/values/type.hpp"

#include "capabilities/values/timestamp.hpp"

#include <algorithm>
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

constexpr Ranking kBooleanRanking{
    .first = 0, .last = 1, .rank = kIntegerRanking.rank, .at_rank = kIntegerRanking.at_rank};

bool is_timestamp(std::string_view text) {
    return parse_timestamp(text).has_value();
}

std::optional<Value> next_timestamp(const Value& text, int direction) {
    const bool is_at_or_before = direction < 0 || is_timestamp(text.text());
    const UtcTime next = first_instant_from(text.text()) + (is_at_or_before ? direction : 0);
    return is_in_calendar(next) ? std::optional<Value>(timestamp_text(next)) : std::nullopt;
}

constexpr Scale kTimeScale{
    .position =
        [](const Value& value) { return whole_units(first_instant_from(value.text()), kOneMicrosecond); },
    .near_position =
        [](int64_t position) {
            const UtcTime instant = std::clamp(position * kOneMicrosecond, kFirstInstant, kLastInstant);
            return Value(timestamp_text(round_down(instant, kOneSecond)));
        },
    .next = next_timestamp,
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
    {.name = "boolean", .storage = Type::Integer, .ranking = &kBooleanRanking, .example_literal = "TRUE"},
    {.name = "timestamp",
     .storage = Type::Text,
     .scale = &kTimeScale,
     .is_valid_text = is_timestamp,
     .example_literal = "'2024-01-31 12:00:00'",
     .sample_text = "2000-01-01 00:00:00"},
});

bool fits_type(const Value& value, Type type) {
    if (value.is_number() != is_numeric(type)) return false;
    if (is_enumerable(type))
        return value == traits_of(type).ranking->first || value == traits_of(type).ranking->last;
    return !is_fixed_text(type) || traits_of(type).is_valid_text(value.text());
}

std::optional<Value> next_value(Type type, const Value& value, int direction) {
    if (const Scale* scale = traits_of(type).scale) return scale->next(value, direction);
    const Ranking* ranking = traits_of(type).ranking;
    if (ranking == nullptr) return std::nullopt;
    const int64_t rank = ranking->rank(value);
    if (direction > 0 ? rank >= ranking->last : rank <= ranking->first) return std::nullopt;
    return ranking->at_rank(rank + direction);
}

int64_t position_of(Type type, const Value& value) {
    const TypeTraits& traits = traits_of(type);
    return traits.ranking != nullptr ? traits.ranking->rank(value) : traits.scale->position(value);
}

Value value_near(Type type, int64_t position) {
    const TypeTraits& traits = traits_of(type);
    return traits.ranking != nullptr ? traits.ranking->at_rank(position)
                                     : traits.scale->near_position(position);
}

}  // namespace formsql
