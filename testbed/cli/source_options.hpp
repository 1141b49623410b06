// Options that several commands of formsql-testbed share.
#pragma once

#include "base/arguments/arguments.hpp"
#include "mediator/engine/option_values.hpp"

namespace formsql {

inline void declare_source_options(Command command, std::string& sources, std::string& source,
                                   NamedValues& values) {
    command.option("--sources", "DIR", "A folder of descriptions [the testbed's own sites]", sources)
        .option("--source", "NAME", "The one to generate queries for [flights, or the only one]", source)
        .pairs("--values", "COLUMN=LIST", "Values for a column with no domain: a,b,c or low..high", values);
}

/// Parses a count of things that are kept in memory. Throws a usage Error unless it is from 1 to 10,000,000.
inline int64_t bounded_count(const std::string& option, const std::string& value) {
    constexpr int64_t kMax = 10'000'000;
    const int64_t count = count_from(option, value, 1);
    if (count > kMax) throw usage_error("{} must be at most {}", option, kMax);
    return count;
}

}  // namespace formsql
