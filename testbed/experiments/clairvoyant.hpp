#pragma once

#include "testbed/experiments/test_set.hpp"

namespace formsql {

constexpr std::string_view kClairvoyant = "clairvoyant";

/// A policy that knows the test set, and from `position` which of its queries is being run.
/// Both must outlive it.
std::unique_ptr<Policy> make_clairvoyant(const TestSet& set, const size_t& position);

}  // namespace formsql
