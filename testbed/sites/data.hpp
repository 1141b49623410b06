// The rows that the testbed's sites hold. All of them are made up, and are the same on every run.
#pragma once

#include <array>

#include "capabilities/values/type.hpp"

namespace formsql {

struct Dataset {
    std::string name;
    std::vector<std::string> columns;
    std::vector<Type> types;
    std::vector<Row> rows = {};
};

inline constexpr std::array kAirports{"LAX", "DCA", "BOS", "PIT", "SFO", "CLT"};
inline constexpr std::array kAirlines{"US Airways", "US Airways Express"};
inline constexpr std::array kAircraft{"Boeing 757-200", "Boeing 737-300", "Airbus A319", "Dash 8"};
inline constexpr std::array kMeals{"breakfast", "lunch", "snack", "supper"};

/// Flights in the USAir schema of Lee and Chu. They include NULLs and identical rows, and obey the rules in
/// the description.
const Dataset& flights();

const Dataset& hotels();
const Dataset& weather();

/// A week of support tickets, with booleans and timestamps.
const Dataset& tickets();

}  // namespace formsql
