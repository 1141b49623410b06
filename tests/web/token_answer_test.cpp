// Tests of Basic credentials, and of how the answer of a URL that gives out tokens is read.

#include "web/client/token_answer.hpp"

#include "tests/support/expect.hpp"
#include "web/http/authorization.hpp"
#include "web/http/secrets.hpp"

namespace formsql {
namespace {

TokenAnswer answer_of(const std::string& body, int status = 200) {
    return TokenAnswer({"http://h/", status, {{"X-Session", "sid=inheader; v=1"}}, body});
}

TEST(BasicCredentials, AreThoseOfRfc7617) {
    EXPECT_EQ(basic_authorization("Aladdin", "open sesame"), "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==");
    EXPECT_EQ(basic_authorization("test", "123£"), "Basic dGVzdDoxMjPCow==");
    EXPECT_EQ(basic_authorization("a", ""), "Basic YTo=");
    EXPECT_EQ(basic_authorization("a", "b"), "Basic YTpi");
}

TEST(TokenAnswers, HaveTheTokenInTheUsualPlaces) {
    for (const char* body : {R"({"access_token": "a+b="})", R"({"token": "a+b="})", R"("a+b=")", "a+b=\r\n",
                             "scope=x&access_token=a%2Bb%3D", "\xEF\xBB\xBF{\"token\": \"a+b=\"}"})
        EXPECT_EQ(answer_of(body).token({}), "a+b=") << body;
    for (const char* body :
         {"", "{}", "{broken", R"({"token": null})", R"({"token": false})", R"({"token": {}})",
          R"({"token": " "})", "<p>No</p>", "Wrong password", "error=denied"})
        EXPECT_EQ(answer_of(body).token({}), std::nullopt) << body;
    EXPECT_EQ(answer_of("abc", 401).token({}), std::nullopt);
}

TEST(TokenAnswers, HaveTheTokenWhereALocatorSays) {
    EXPECT_EQ(answer_of(R"({"a": [{"id": 12345}]})").token({.steps = {"a", "0", "id"}}), "12345");
    EXPECT_EQ(answer_of("").token({.header = "x-session", .pattern = Regex("sid=(\\w+)")}), "inheader");
    EXPECT_EQ(answer_of("<r><key>k1</key></r>").token({.pattern = Regex("<key>(.*)</key>")}), "k1");
}

TEST(TokenAnswers, GiveALifetimeAsANumberOrAString) {
    for (const char* body : {R"({"expires_in": 90})", R"({"expires_in": "90"})", R"({"expires_in": 90.0})",
                             "token=t&expires_in=90"})
        EXPECT_EQ(answer_of(body).lifetime(), Duration(90'000)) << body;
    for (const char* body :
         {"{}", R"({"expires_in": 0})", R"({"expires_in": -1})", R"({"expires_in": "soon"})"})
        EXPECT_EQ(answer_of(body).lifetime(), std::nullopt) << body;
    EXPECT_GT(answer_of(R"({"expires_in": 1e300})").lifetime(), Duration(std::chrono::hours(9000)));
}

TEST(TokenAnswers, AreQuotedOnlyWhereNoTokenCanBe) {
    EXPECT_THAT(
        answer_of(R"({"error": "invalid_scope", "error_description": "No such scope"})", 400).complaint(),
        HasSubstr("invalid_scope: No such scope"));
    EXPECT_THAT(answer_of("error=bad_code").complaint(), HasSubstr("bad_code"));
    EXPECT_EQ(answer_of(R"({"jwt": "hush-hush", "ttl": 1})").complaint(), ". Its members are: jwt, ttl");
    for (const char* body :
         {"OK hush-hush", R"({"jwt": "hush-hush)", "<session><id>hush-hush</id></session>"})
        EXPECT_THAT(answer_of(body).complaint(), Not(HasSubstr("hush"))) << body;
}

TEST(Tokens, BecomeSecretsOfAllCopies) {
    Secrets secrets;
    const Secrets copy = secrets;
    secrets.add_value("password");
    secrets.add_token("to/ken+1");
    EXPECT_EQ(copy.hide("next=to%2Fken%2B1 failed"), "next=*** failed");
    EXPECT_TRUE(copy.occur_in("http://h/to/ken+1"));
    EXPECT_FALSE(copy.may_store("to/ken+1"));
    EXPECT_TRUE(Secrets().may_store("to/ken+1"));
}

}  // namespace
}  // namespace formsql
