#include "testbed/sites/data.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "capabilities/values/timestamp.hpp"
#include "testbed/random.hpp"

namespace formsql {
namespace {

constexpr std::array kOtherAirports{"ATL", "DEN", "MIA", "ORD", "SEA", "YUL"};

std::vector<const char*> all_airports() {
    std::vector<const char*> all(kAirports.begin(), kAirports.end());
    all.insert(all.end(), kOtherAirports.begin(), kOtherAirports.end());
    return all;
}

/// Express flights have the high numbers, the small aircraft and no stop; only the largest aircraft serves
/// supper.
Row flight(Random& random, const char* org, const char* dst) {
    const bool express = random.chance(0.3);
    const size_t aircraft = express ? 2 + random.below(2) : random.below(3);
    const size_t meal = aircraft == 3 ? 2 : random.below(aircraft == 0 ? 4 : 3);
    return {org,
            dst,
            kAirlines.at(express ? 1 : 0),
            express ? 0 : random.between(0, 2),
            kAircraft.at(aircraft),
            express ? random.between(2000, 2999) : random.between(1, 1999),
            random.chance(0.15) ? Value() : kMeals.at(meal)};
}

Row hotel(Random& random, int64_t id, const char* airport) {
    constexpr std::array kFirst{"Harbor",    "Grand",       "Maple", "Caf\u00E9 Royal", "Skyline",
                                "O'Neill's", "Lake & Pine", "Union", "Old Mill",        "Garden"};
    constexpr std::array kSecond{"Inn", "Hotel", "Suites", "Lodge", "House"};
    const int64_t stars = random.between(1, 5);
    const char* first = random.pick(kFirst);
    return {id,
            fmt::format("{} {}", first, random.pick(kSecond)),
            airport,
            stars,
            30 * stars + random.between(20, 60 * stars * stars),
            random.chance(0.1) ? Value() : static_cast<double>(random.between(20, 100)) / 10};
}

}  // namespace

const Dataset& flights() {
    static const Dataset data = [] {
        using enum Type;
        Dataset dataset{"flights",
                        {"org", "dst", "airline", "stp", "aircraft", "flt", "meal"},
                        {Text, Text, Text, Integer, Text, Integer, Text}};
        Random random(1);
        for (const char* org : kAirports) {
            for (const char* dst : kAirports) {
                for (int64_t left = org == dst ? 0 : random.between(15, 65); left > 0; --left) {
                    const Row row = flight(random, org, dst);
                    dataset.rows.insert(dataset.rows.end(), random.chance(0.05) ? 2 : 1, row);
                }
            }
        }
        return dataset;
    }();
    return data;
}

const Dataset& hotels() {
    static const Dataset data = [] {
        using enum Type;
        Dataset dataset{"hotels",
                        {"id", "name", "airport", "stars", "price", "rating"},
                        {Integer, Text, Text, Integer, Integer, Real}};
        Random random(2);
        for (const char* airport : all_airports()) {
            for (int64_t left = random.between(10, 70); left > 0; --left)
                dataset.rows.push_back(hotel(random, std::ssize(dataset.rows) + 1, airport));
        }
        return dataset;
    }();
    return data;
}

const Dataset& weather() {
    static const Dataset data = [] {
        using enum Type;
        Dataset dataset{
            "weather", {"airport", "day", "high", "rain", "sky"}, {Text, Date, Integer, Real, Text}};
        Random random(3);
        for (const char* airport : all_airports()) {
            const int64_t climate = random.between(12, 24);
            for (int day = 0; day < 365; ++day) {
                const auto season = std::lround(-11 * std::cos(2 * std::numbers::pi * (day - 20) / 365));
                const bool wet = random.chance(0.3);
                const char* sky = wet ? "rain" : random.pick(std::array{"clear", "cloudy"});
                dataset.rows.push_back({airport, iso_date(first_day_from("2025-01-01") + day),
                                        climate + season + random.between(-5, 5),
                                        wet ? static_cast<double>(random.between(1, 300)) / 10 : 0.0,
                                        random.chance(0.03) ? Value() : sky});
            }
        }
        return dataset;
    }();
    return data;
}

const Dataset& tickets() {
    static const Dataset data = [] {
        using enum Type;
        Dataset dataset{"tickets",
                        {"id", "opened", "changed", "done", "urgent", "cost"},
                        {Integer, Timestamp, Timestamp, Boolean, Boolean, Real}};
        Random random(5);
        for (int64_t id = 1; id <= 240; ++id) {
            UtcTime opened = first_instant_from("2024-10-24") + 15 * kOneMinute * random.between(0, 671);
            // The site's pages could not tell this hour from the one before it.
            if (timestamp_text(opened).starts_with("2024-10-27 01")) opened -= kOneHour;
            const UtcTime changed = opened + random.between(0, 3) * kOneHour +
                                    random.pick(std::array{0, 0, 250, 59'999}) * kOneMillisecond;
            dataset.rows.push_back({id, timestamp_text(opened), timestamp_text(changed),
                                    random.pick(Row{0, 0, 1, 1, {}}), random.chance(0.3) ? 1 : 0,
                                    static_cast<double>(random.between(-40, 200)) / 4});
        }
        return dataset;
    }();
    return data;
}

}  // namespace formsql
