// The clairvoyant replacement policy, which knows the queries to come. Experiments compare the real policies
// with it.
#pragma once

#include "testbed/experiments/test_set.hpp"

namespace formsql {

constexpr std::string_view kClairvoyant = "clairvoyant";

/// Makes the policy. `position` is the index in `set` of the query being run. Both must outlive the policy.
std::unique_ptr<Policy> make_clairvoyant(const TestSet& set, const size_t& position);

}  // namespace formsql
