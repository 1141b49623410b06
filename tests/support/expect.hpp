// This header brings in GoogleTest, with the few helpers that tests of every folder use.

#pragma once

#include <gmock/gmock-matchers.h>
#include <gmock/gmock-more-matchers.h>
#include <gtest/gtest.h>

#include <functional>

#include "base/error.hpp"
#include "capabilities/values/value.hpp"

namespace formsql {

using testing::HasSubstr;
using testing::Not;

/// GoogleTest prints values through this operator.
inline std::ostream& operator<<(std::ostream& out, const Value& value) {
    return out << value.to_sql();
}

/// Expects `work` to throw an Error of this kind, with all of `words` in its message. Returns the message.
std::string expect_error(ErrorKind kind, const std::vector<std::string>& words,
                         const std::function<void()>& work);

/// Returns the seed of the randomised tests, which is $SEED, or 1 if that is not a number.
uint64_t test_seed();

std::vector<Row> sorted(std::vector<Row> rows);

}  // namespace formsql
