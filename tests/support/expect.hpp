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

/// For GoogleTest's messages.
inline std::ostream& operator<<(std::ostream& out, const Value& value) {
    return out << value.to_sql();
}

/// Expects `work` to throw an Error of this kind, with all of `words` in its message. Returns the message.
std::string expect_error(ErrorKind kind, const std::vector<std::string>& words,
                         const std::function<void()>& work);

/// The seed of randomised tests: $SEED, else 1.
uint64_t test_seed();

std::vector<Row> sorted(std::vector<Row> rows);

}  // namespace formsql
