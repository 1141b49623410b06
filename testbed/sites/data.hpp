#pragma once

#include <array>

#include "capabilities/values/type.hpp"

// What the testbed's sites hold. All of it is made up, and the same on every run.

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

/// The USAir schema of Lee and Chu. It has NULLs and identical rows, and obeys the rules in its description.
const Dataset& flights();

const Dataset& hotels();
const Dataset& weather();

}  // namespace formsql
