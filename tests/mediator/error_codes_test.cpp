// Tests of the error code and the position that each kind of failed statement reports.

#include "tests/support/end_to_end.hpp"

namespace formsql {
namespace {

class ErrorCodes : public EndToEnd {
protected:
    Error failure_of(const std::string& statement) {
        try {
            rows(statement);
        } catch (const Error& error) {
            return error;
        }
        throw std::logic_error("it did not fail: " + statement);
    }
};

TEST_F(ErrorCodes, AMistakeInSqlHasItsLineAndColumn) {
    const Error error = failure_of("SELECT 'é',\n  'é', nope FROM flights");
    EXPECT_EQ(error.code(), ErrorCode::InvalidSql);
    EXPECT_EQ(error.position().line, 2);
    EXPECT_EQ(error.position().column, 8);
}

TEST_F(ErrorCodes, ACharacterThatOnlyLooksLikeASpaceOrAQuoteIsNamedAtItsPlace) {
    const Error space = failure_of("SELECT\u00A01");
    EXPECT_THAT(space.what(), testing::AllOf(HasSubstr("U+00A0"), HasSubstr("a plain space")));
    EXPECT_EQ(space.position().column, 7);
    EXPECT_THAT(failure_of("SELECT 1\u202F+ 1").what(), HasSubstr("U+202F"));
    EXPECT_THAT(failure_of("SELECT \u2018a\u2019").what(), HasSubstr("a straight quote"));
    EXPECT_THAT(failure_of("SELECT '\u00A0', nope").what(), Not(HasSubstr("U+")));
}

TEST_F(ErrorCodes, AMistakeInADescriptionHasItsFileAndLine) {
    describe("t", "description = 'x'\n\nnope = 1\n");
    const Error error = failure_of("SELECT * FROM t");
    EXPECT_EQ(error.code(), ErrorCode::InvalidDescription);
    EXPECT_THAT(error.position().file, testing::EndsWith("t.toml"));
    EXPECT_EQ(error.position().line, 3);
}

TEST_F(ErrorCodes, RefusalsAndLimitsAreToldApart) {
    EXPECT_EQ(failure_of("SELECT * FROM weather").code(), ErrorCode::UnsupportedCondition);
    statement_options.query.max_requests = 1;
    EXPECT_EQ(failure_of(kTrip).code(), ErrorCode::RequestLimit);
    statement_options.query.offline = true;
    EXPECT_EQ(failure_of(kTrip).code(), ErrorCode::NotCached);
}

TEST_F(ErrorCodes, ASitesFailureHasItsUrlWithNoSecret) {
    variables["KEY"] = "open-sesame";
    edit("weather", "[request]", "[request]\nfields = { key = '${KEY}' }");
    const std::string statement = "SELECT * FROM weather WHERE airport = 'LAX'";
    site.inject([](const ServerRequest& /*request*/, ServerResponse& response) { response.status = 400; });
    const Error error = failure_of(statement);
    EXPECT_EQ(error.code(), ErrorCode::HttpStatus);
    EXPECT_THAT(error.position().url, testing::AllOf(HasSubstr("/weather/days?"), HasSubstr("key=***")));

    site.inject(
        [](const ServerRequest& /*request*/, ServerResponse& response) { response.body = "open-sesame"; });
    EXPECT_EQ(failure_of(statement).code(), ErrorCode::BadResponse);
    EXPECT_THAT(failure_of(statement).what(), Not(HasSubstr("sesame")));
}

}  // namespace
}  // namespace formsql
