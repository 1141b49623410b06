// The `check` command's test of a description against its live site. It sends a few searches, and gives a
// verdict on each claim that the description makes.
#pragma once

#include "wrappers/source/wrapper.hpp"

namespace formsql {

/// The outcome of testing one claim.
struct Verdict {
    enum class Kind : uint8_t { Holds, Untried, Fails };

    Kind kind;
    std::string claim;
    std::string detail = {};
};

/// Tests the claims of a description, in searches that neither read nor fill the cache. `examples` give
/// values, by column name, for mandatory columns that have no domain. Throws a usage Error if such a column
/// has no value in `examples`, in the description or in the cache.
std::vector<Verdict> check_description(Wrapper& wrapper, const std::map<std::string, std::string>& examples,
                                       RequestBudget& budget);

}  // namespace formsql
