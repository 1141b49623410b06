// The query generator of Lee and Chu, which draws test queries for a source. It adds ranges, skewed values,
// and visits in which each query follows from the last.
#pragma once

#include "testbed/generator/attributes.hpp"

namespace formsql {

inline const std::vector<std::string> kPresets{"uni-uni", "uni-sem", "sem-uni", "sem-sem"};

/// How each query of a visit follows from the one before.
enum class Stream : uint8_t { None, Refine, Pan, Mixed };

struct GeneratorOptions {
    uint64_t seed = 1;
    int64_t count = 1000;
    std::string num = "uni";
    std::string name = "uni";
    bool adjusted = true;
    double ranges = 0;  ///< The probability that a condition on a number or a date is a random range.
    double pareto = 0;  ///< The shape of the Pareto distribution of values; 0 for a uniform distribution.
    Stream stream = Stream::None;
    int64_t visit = 8;  ///< The number of queries in one visit.
    NamedValues values = {};

    /// Sets `num` and `name`. Throws a usage Error for an unknown preset.
    void use_preset(const std::string& preset);
};

/// Generates the queries, which are the same on every platform for the same options. Throws a usage Error for
/// options that do not fit the source.
std::vector<Region> generate(const Description& description, const GeneratorOptions& options);

std::string statement_for(const Region& query, const Schema& schema);

/// Table II of Lee and Chu, for this source.
std::string query_space_text(const Description& description, const GeneratorOptions& options);

}  // namespace formsql
