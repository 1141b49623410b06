// Property tests of ranges on dates and timestamps. A model site, with its own idea of time zones, must
// return every row that a search claims, however it reads the bounds.

#include "base/text/strings.hpp"
#include "capabilities/forms/naturalise.hpp"
#include "capabilities/forms/sql_text.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/small_world.hpp"
#include "wrappers/fetch/split.hpp"
#include "wrappers/loader/load_description.hpp"

namespace formsql {
namespace {

/// A zone in the days around one change of its clocks.
struct ModelZone {
    const char* name;
    const char* change;
    int minutes_before;
    int minutes_after;

    UtcTime at() const { return first_instant_from(change); }
    Nanoseconds offset(bool is_after) const {
        return (is_after ? minutes_after : minutes_before) * kOneMinute;
    }
    WallTime wall(UtcTime time) const { return time + offset(time >= at()); }

    /// Returns nothing for a time that the clocks skip or repeat.
    std::optional<UtcTime> only_instant(WallTime time) const {
        const bool fits_before = time - offset(false) < at();
        const bool fits_after = time - offset(true) >= at();
        return fits_before != fits_after ? std::optional(time - offset(fits_after)) : std::nullopt;
    }
};

constexpr std::array kZones{ModelZone{"UTC", "2024-02-29 12:00:00", 0, 0},
                            ModelZone{"Asia/Kathmandu", "2023-12-31 18:15:00", 345, 345},
                            ModelZone{"Europe/Oslo", "2024-03-31 01:00:00", 60, 120},
                            ModelZone{"Europe/Oslo", "2024-10-27 01:00:00", 120, 60},
                            ModelZone{"America/Sao_Paulo", "2017-10-15 03:00:00", -180, -120},
                            ModelZone{"America/Sao_Paulo", "2018-02-18 02:00:00", -120, -180},
                            ModelZone{"America/Havana", "2019-11-03 05:00:00", -240, -300},
                            ModelZone{"Australia/Lord_Howe", "2021-04-03 15:00:00", 660, 630},
                            ModelZone{"Pacific/Apia", "2011-12-30 10:00:00", -600, 840}};

/// Each format is a start of YYYY-MM-DD HH:MM:SS.SSS in local time, unless it is "epoch" or ends in %z.
struct ModelFormat {
    std::string_view pattern;
    int64_t grain_in_ms;
    size_t width;

    Nanoseconds grain() const { return grain_in_ms * kOneMillisecond; }
    bool has_offset() const { return pattern.ends_with("%z"); }
};

constexpr std::array kFormats{ModelFormat{"%F", 86'400'000, 10},   ModelFormat{"%F %H", 3'600'000, 13},
                              ModelFormat{"%F %H:%M", 60'000, 16}, ModelFormat{"%F %T", 1000, 19},
                              ModelFormat{"%F %T.%f", 1, 23},      ModelFormat{"%F %T%z", 1000, 19},
                              ModelFormat{"epoch", 1000, 0}};

/// How a site reads "up to 2 March": as up to that midnight, or up to the end of the day.
enum class Reading : uint8_t { FirstMoment, WholeUnit };

struct ModelSite {
    ModelZone zone;
    ModelFormat shown;
    ModelFormat sent;

    std::string cell(UtcTime time) const {
        if (shown.pattern == "epoch") return std::to_string(whole_units(time, kOneSecond));
        const std::string text = (timestamp_text(zone.wall(time)) + ".000").substr(0, shown.width);
        const int64_t minutes = whole_units(zone.wall(time) - time, kOneMinute);
        return shown.has_offset() ? fmt::format("{}{:+03}{:02}", text, minutes / 60, std::abs(minutes % 60))
                                  : text;
    }

    /// Whether the site returns the row of `time`. With `compares_clocks` it holds local times as they are.
    bool returns(UtcTime time, Operator op, const std::string& field, Reading reading,
                 bool compares_clocks) const {
        const std::string digits = field.substr(0, sent.width);
        Nanoseconds bound =
            sent.pattern == "epoch"
                ? std::stoll(field) * kOneSecond
                : first_instant_from(digits.ends_with(".000") ? digits.substr(0, 19) : digits);
        if (sent.has_offset()) {
            bound -= std::stoi(field.substr(sent.width, 3)) * kOneHour;
        } else if (sent.pattern != "epoch") {
            const std::optional<UtcTime> instant = zone.only_instant(bound);
            EXPECT_TRUE(instant.has_value()) << field << " is skipped or repeated";
            if (compares_clocks || reading == Reading::WholeUnit) {
                time = zone.wall(time);
            } else {
                bound = instant.value_or(0);
            }
        }
        if (reading == Reading::WholeUnit) time = round_down(time, sent.grain());
        if (op == Operator::Less || op == Operator::LessEqual)
            return time < bound + (op == Operator::Less ? 0 : 1);
        return time >= bound + (op == Operator::Greater ? 1 : 0);
    }
};

UtcTime time_around(Random& random, UtcTime centre) {
    const Nanoseconds step = random.pick(std::array{kOneSecond, 15 * kOneMinute, kOneHour, 6 * kOneHour});
    return centre + random.between(-12, 12) * step +
           random.pick(std::array{0, 0, 0, 1, -1, 500, 30'000}) * kOneMillisecond;
}

class TimeRange {
public:
    TimeRange(Random& random, Type type)
        : random_(random),
          type_(type),
          site_{random.pick(kZones), random.pick(kFormats), random.pick(kFormats)} {
        // Days on both sides are compared as they are, and have no zone.
        if (type == Type::Date && site_.shown.width == 10 && site_.sent.width == 10) site_.sent = kFormats[2];
        toml_ = fmt::format(
            "request.url = 'http://127.0.0.1/'\nresults.format = 'csv'\n[[column]]\nname = 'at'\ntype = "
            "'{}'\n"
            "format = '{}'\nsend = '{}'\nzone = '{}'\n",
            type_name(type), site_.shown.pattern, site_.sent.pattern, site_.zone.name);
        const char* lower = random.pick(std::array{">", ">="});
        toml_ +=
            fmt::format("op = {{'{}' = 'from', '{}' = 'to'}}", lower, random.pick(std::array{"<", "<="}));
    }

    void check() {
        SCOPED_TRACE(toml_);
        const Description description = parse_description("t", toml_, "t.toml");
        const ValueSet from = side(Comparison::Greater, Comparison::GreaterEqual);
        const Region wanted = Region::where(0, from.intersect(side(Comparison::Less, Comparison::LessEqual)));
        for (const NativeQuery& native : naturalise(description.schema, wanted)) {
            SCOPED_TRACE(to_sql(wanted, description.schema) + " claims " +
                         to_sql(native.region, description.schema));
            EXPECT_EQ(native.terms.size(), 2);
            EXPECT_TRUE(native.region.contains(native.filter));
            for (int i = 0; i < 60 && !testing::Test::HasFailure(); ++i)
                check_row(description.columns[0].spelling, native);
        }
    }

private:
    ValueSet side(Comparison strict, Comparison inclusive) {
        const std::string text = timestamp_text(time_around(random_, site_.zone.at()));
        ends_.push_back(first_instant_from(text));
        const bool is_day = type_ == Type::Date || random_.chance(0.2);
        return ValueSet::where(type_, random_.chance(0.5) ? strict : inclusive,
                               is_day ? text.substr(0, 10) : text);
    }

    void check_row(const ColumnSpelling& spelling, const NativeQuery& native) {
        const UtcTime time =
            time_around(random_, random_.chance(0.4) ? site_.zone.at() : random_.pick(ends_));
        const Value value = spelling.times.read(site_.cell(time)).value_or(Value());
        ASSERT_FALSE(value.is_null()) << site_.cell(time);
        if (!native.region.contains(Row{value})) return;
        for (const Term& term : native.terms) {
            const std::string field = spell(type_, spelling, term.op, term.value).text;
            for (const Reading reading : {Reading::FirstMoment, Reading::WholeUnit}) {
                EXPECT_TRUE(site_.returns(time, term.op, field, reading, random_.chance(0.5)))
                    << operator_name(term.op) << " " << field << " misses " << timestamp_text(time)
                    << ", read as " << value;
            }
        }
    }

    Random& random_;
    Type type_;
    ModelSite site_;
    std::string toml_;
    std::vector<UtcTime> ends_;
};

TEST(TimeRanges, ASearchOnTimestampsClaimsOnlyWhatEveryReadingReturns) {
    for_many_seeds(1000, [](Random& random) { TimeRange(random, Type::Timestamp).check(); });
}

TEST(TimeRanges, ASearchOnDatesClaimsOnlyWhatEveryReadingReturns) {
    for_many_seeds(700, [](Random& random) { TimeRange(random, Type::Date).check(); });
}

TEST(TimeRanges, ABoundMovesByLessThanTwoOfTheFormsUnits) {
    for_many_seeds(300, [](Random& random) {
        const ModelFormat sent = random.pick(kFormats);
        const TimeSpelling times(Type::Timestamp, DateFormat("epoch_ms"),
                                 DateFormat(std::string(sent.pattern)), TimeZone::named("Europe/Oslo"));
        const UtcTime time = time_around(random, first_instant_from("2024-06-01"));
        const Operator op = random.pick(
            std::array{Operator::Less, Operator::LessEqual, Operator::Greater, Operator::GreaterEqual});
        const Nanoseconds far =
            2 * sent.grain() * (op == Operator::Less || op == Operator::LessEqual ? 1 : -1);
        EXPECT_FALSE(times.reach(op, timestamp_text(time)).possible.contains(timestamp_text(time + far)))
            << sent.pattern << " " << operator_name(op) << " " << timestamp_text(time);
    });
}

/// A capped site that reads its bounds as whole days, and lists its rows in one order.
class CappedDays {
public:
    static constexpr size_t kCap = 12;

    CappedDays(Random& random, int most_in_a_day) : first_page_(random.chance(0.5) ? 3 : kCap) {
        for (int day = 0; day < 12; ++day) {
            for (int64_t left = random.between(0, most_in_a_day); left > 0; --left)
                rows_.push_back({timestamp_text(day * kOneDay + random.between(0, 23) * kOneHour)});
        }
        if (random.chance(0.7)) std::sort(rows_.begin(), rows_.end());
        if (random.chance(0.5)) std::reverse(rows_.begin(), rows_.end());
    }

    const std::vector<Row>& rows() const { return rows_; }

    /// Splits until every search is under the cap, and returns the rows of `wanted`; nothing if that fails.
    std::optional<std::vector<Row>> fetch(const Region& wanted) const {
        std::vector<Row> all;
        std::vector<NativeQuery> queue = naturalise(description_.schema, wanted);
        for (size_t i = 0; i < queue.size(); ++i) {
            if (i == 200) throw std::runtime_error("The splitting does not end.");
            std::vector<Row> found = answer(queue[i]);
            if (found.size() < kCap) {
                for (const Row& row : rows_in(queue[i].filter.intersect(queue[i].region), found))
                    all.push_back(row);
                continue;
            }
            found.resize(first_page_);
            const std::vector<PlannedSearch> parts = split_capped(description_.schema, {{queue[i]}}, found);
            if (parts.empty()) return std::nullopt;
            for (const PlannedSearch& part : parts) queue.push_back(part.natives.front());
        }
        return sorted(all);
    }

private:
    std::vector<Row> answer(const NativeQuery& search) const {
        std::vector<Row> found = rows_;
        for (const Term& term : search.terms) {
            const std::string bound =
                spell(Type::Timestamp, description_.columns[0].spelling, term.op, term.value).text;
            std::erase_if(found, [&](const Row& row) {
                const std::string day = row[0].text().substr(0, bound.size());
                return term.op == Operator::GreaterEqual ? day < bound : day > bound;
            });
        }
        return found;
    }

    Description description_ =
        parse_description("t",
                          "request.url = 'http://127.0.0.1/'\nresults.format = 'csv'\n[[column]]\nname = "
                          "'at'\ntype = 'timestamp'\n"
                          "send = '%F'\nnullable = false\nop = {'>=' = 'from', '<=' = 'to'}",
                          "t.toml");
    size_t first_page_;
    std::vector<Row> rows_;
};

TEST(TimeRanges, SplittingEndsAndFailsOnlyIfTwoDaysFillTheCap) {
    for_many_seeds(300, [](Random& random) {
        const bool is_crowded = random.chance(0.3);
        const CappedDays site(random, is_crowded ? 15 : 5);
        ValueSet range = ValueSet::not_null(Type::Timestamp);
        for (const Comparison side :
             {Comparison::Greater, Comparison::GreaterEqual, Comparison::Less, Comparison::LessEqual}) {
            const std::string bound = timestamp_text(6 * kOneHour * random.between(-4, 52));
            if (random.chance(0.35)) range = range.intersect(ValueSet::where(Type::Timestamp, side, bound));
        }
        const std::optional<std::vector<Row>> fetched = site.fetch(Region::where(0, range));
        if (fetched || !is_crowded) {
            EXPECT_EQ(fetched, sorted(rows_in(Region::where(0, range), site.rows())));
        }
    });
}

}  // namespace
}  // namespace formsql
