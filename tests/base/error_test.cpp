// Tests of Error and of assertions.

#include "base/assert.hpp"
#include "tests/support/expect.hpp"

namespace formsql {
namespace {

TEST(Errors, KeepTheirCodeAndPositionWhenReworded) {
    const Error error = Error(ErrorCode::InvalidDescription, "bad", {"a.toml", 3, 7}).prefixed("here");
    EXPECT_STREQ(error.what(), "here: bad");
    EXPECT_EQ(error.code(), ErrorCode::InvalidDescription);
    EXPECT_EQ(error.kind(), ErrorKind::Usage);
    EXPECT_EQ(error.position().file, "a.toml");
    EXPECT_EQ(error.position().line, 3);
}

TEST(Assertions, NameTheConditionAndAreNoOrdinaryError) {
    static_assert(!std::is_base_of_v<Error, InternalError>);
    const std::string text = "ab";
    FORMSQL_ASSERT(text.size() == 2);
    EXPECT_THAT([&] { FORMSQL_ASSERT(text.empty()); },
                testing::ThrowsMessage<InternalError>(
                    testing::AllOf(HasSubstr("error_test.cpp"), HasSubstr("text.empty()"))));
}

}  // namespace
}  // namespace formsql
