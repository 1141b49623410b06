#pragma once

#include "wrappers/source/wrapper.hpp"

namespace formsql {

struct Verdict {
    enum class Kind : uint8_t { Holds, Untried, Fails };

    Kind kind;
    std::string claim;
    std::string detail = {};
};

/// Tries the claims of a description on its site, in a few searches that use and fill no cache.
/// `examples` give values, by column, for mandatory columns that have no domain. Throws a usage Error if
/// one has none here, in the description or in the cache.
std::vector<Verdict> check_description(Wrapper& wrapper, const std::map<std::string, std::string>& examples,
                                       RequestBudget& budget);

}  // namespace formsql
