#include "web/formats/time_spelling.hpp"

#include <algorithm>

namespace formsql {
namespace {

// A day begins first in the one of these offsets, and ends last in the other.
constexpr Nanoseconds kEarliestOffset = 14 * kOneHour;
constexpr Nanoseconds kLatestOffset = -12 * kOneHour;

bool is_lower(Operator op) {
    return op == Operator::Greater || op == Operator::GreaterEqual;
}

bool is_upper(Operator op) {
    return op == Operator::Less || op == Operator::LessEqual;
}

Comparison comparison_for(Operator op) {
    if (is_lower(op)) return op == Operator::Greater ? Comparison::Greater : Comparison::GreaterEqual;
    return op == Operator::Less ? Comparison::Less : Comparison::LessEqual;
}

}  // namespace

TimeSpelling::TimeSpelling(Type type, DateFormat shown, DateFormat sent, TimeZone zone)
    : holds_days_(is_discrete(type)),
      shown_(std::move(shown)),
      sent_(std::move(sent)),
      zone_(std::move(zone)) {}

std::optional<Value> TimeSpelling::read(std::string_view text) const {
    if (holds_days_ && !shown_.is_epoch()) return shown_.read(text);
    const std::optional<WrittenTime> time = shown_.read_time(text);
    if (!time) return std::nullopt;
    const UtcTime instant = time->offset ? time->wall - *time->offset : zone_.instant(time->wall);
    const Nanoseconds value = holds_days_ ? zone_.wall_time(instant) : instant;
    if (!is_in_calendar(value)) return std::nullopt;
    return holds_days_ ? iso_date(whole_units(value, kOneDay)) : timestamp_text(value);
}

/// The zone in which to take a date for this operator. A row's date is that of its own offset, so where rows
/// may have any, a range reaches from the earliest zone to the latest.
TimeZone TimeSpelling::zone_of_days(Operator op) const {
    const bool has_own_zones = shown_.may_read_offset() && (shown_.names_zone() || sent_.names_zone());
    if (has_own_zones && (is_lower(op) || is_upper(op)))
        return TimeZone(is_lower(op) ? kEarliestOffset : kLatestOffset);
    return shown_.names_zone() && !shown_.is_epoch() ? TimeZone() : zone_;
}

TimeZone TimeSpelling::zone_of_form(Operator op) const {
    if (!sent_.names_zone()) return zone_;
    return holds_days_ && sent_.has_offset() && shown_.may_read_offset() ? zone_of_days(op) : TimeZone();
}

/// The instants that a value stands for.
Period TimeSpelling::period_of(Operator op, const Value& value) const {
    const UtcTime start = first_instant_from(value.text());
    if (!holds_days_) return {start, start + 1};
    const TimeZone zone = zone_of_days(op);
    return {zone.instant(start), zone.instant(start + kOneDay)};
}

/// Rounds a bound down so that the site returns all rows from `first` on. It keeps clear of a change of the
/// clocks, where the site may take a time for another, or refuse it.
TimeSpelling::Rounded TimeSpelling::round_lower(Operator op, UtcTime first) const {
    const TimeZone form = zone_of_form(op);
    while (true) {
        const WallTime start = round_down(form.wall_time(first), sent_.grain());
        // "After 1 March" may mean from 2 March on.
        const WallTime wall = op == Operator::Greater ? start - sent_.grain() : start;
        const Rounded bound{wall, form.instant(start), form.instant(wall)};
        std::optional<Period> doubt = zone_.doubtful_period(bound.sure);
        if (!doubt) doubt = zone_.doubtful_period(bound.possible);
        if (!doubt) return bound;
        first = std::min(first, doubt->from) - 1;
    }
}

/// Rounds a bound up so that the site returns all rows before `end`.
TimeSpelling::Rounded TimeSpelling::round_upper(Operator op, UtcTime end) const {
    // A row shown as 09:30 may be from 09:30:45, and the site compares that. Hours and days start at other
    // instants in other zones, so they get a margin instead.
    const Nanoseconds unit = holds_days_ ? 1 : std::min(shown_.grain(), kOneMinute);
    const Nanoseconds margin = holds_days_ || shown_.grain() == unit ? 0 : shown_.grain() + kOneHour;
    const TimeZone form = zone_of_form(op);
    end = round_up(end, unit) + margin;
    const UtcTime needed = end;
    while (true) {
        const WallTime wall = round_up(form.wall_time(end), sent_.grain());
        const UtcTime limit = form.instant(wall);
        if (const std::optional<Period> doubt = zone_.doubtful_period(limit)) {
            end = std::max(end + 1, doubt->to);
            continue;
        }
        // "Up to 2 March" may mean up to the end of it.
        return {wall, std::max(round_down(limit, unit), needed) - margin,
                op == Operator::LessEqual ? form.instant(wall + sent_.grain()) : limit};
    }
}

TimeSpelling::Rounded TimeSpelling::round(Operator op, const Value& value) const {
    const Period period = period_of(op, value);
    if (is_lower(op)) return round_lower(op, op == Operator::Greater ? period.to : period.from);
    return round_upper(op, op == Operator::Less ? period.from : period.to);
}

std::optional<WallTime> TimeSpelling::wall_to_send(Operator op, const Value& value) const {
    const bool is_range = is_lower(op) || is_upper(op);
    if (is_range && rounds()) return round(op, value).wall;
    if (holds_days_ && !(sent_.names_zone() && sent_.has_time())) return first_instant_from(value.text());
    const UtcTime instant = period_of(op, value).from;
    const WallTime wall = zone_of_form(op).wall_time(instant);
    const bool is_exact = wall % sent_.grain() == 0 && (holds_days_ || !zone_.doubtful_period(instant));
    return is_exact ? std::optional(wall) : std::nullopt;
}

std::optional<std::string> TimeSpelling::write(Operator op, const Value& value) const {
    const std::optional<WallTime> wall = wall_to_send(op, value);
    if (!wall || !sent_.can_write(*wall)) return std::nullopt;
    return sent_.write_time(*wall, sent_.has_offset() ? *wall - zone_of_form(op).instant(*wall) : 0);
}

/// The values of the rows from `limit` on, or before it, in the direction of `op`.
ValueSet TimeSpelling::values_within(Operator op, UtcTime limit) const {
    const Type type = holds_days_ ? Type::Date : Type::Timestamp;
    if (holds_days_) {
        const WallTime wall = zone_of_days(op).wall_time(limit);
        limit = is_lower(op) ? round_down(wall, kOneDay) : round_up(wall, kOneDay);
    }
    if (!is_in_calendar(limit)) return ValueSet::not_null(type);
    const std::string text = holds_days_ ? iso_date(whole_units(limit, kOneDay)) : timestamp_text(limit);
    return ValueSet::where(type, is_lower(op) ? Comparison::GreaterEqual : Comparison::Less, text);
}

Reach TimeSpelling::reach(Operator op, const Value& value) const {
    const Rounded bound = round(op, value);
    const ValueSet possible = values_within(op, bound.possible);
    const ValueSet asked = ValueSet::where(possible.type(), comparison_for(op), value);
    const ValueSet sure = holds_days_ ? asked : values_within(op, bound.sure).unite(asked);
    return {sure, possible.unite(sure)};
}

}  // namespace formsql
