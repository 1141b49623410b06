// Tests that a secret is recognised in every spelling, and that nothing else is hidden.

#include "web/http/secrets.hpp"

#include <random>

#include "base/text/json_escape.hpp"
#include "base/text/percent.hpp"
#include "base/text/strings.hpp"
#include "tests/support/expect.hpp"
#include "web/http/fields.hpp"

namespace formsql {
namespace {

std::string escaped_at_random(std::string text, std::mt19937_64& random) {
    for (uint64_t level = random() % 4; level > 0; --level) {
        switch (random() % 4) {
            case 0: text = percent_encoded(text); break;
            case 1: text = form_encoded(text); break;
            case 2: text = replace_all(json_string(text), "/", "\\/"); break;
            default: text = replace_all(replace_all(text, "&", "&amp;"), "/", "&#x2F;");
        }
    }
    return text;
}

TEST(Secrets, AreHiddenHoweverTheyAreEscapedOrShortened) {
    constexpr std::string_view kAlphabet = "QXZ+/=& .";
    std::mt19937_64 random(test_seed());
    for (int round = 0; round < 2000; ++round) {
        std::string secret = "QXZQ";
        while (secret.size() < 30) secret += kAlphabet[random() % kAlphabet.size()];
        Secrets secrets;
        secrets.add_value(secret);
        const std::string echo = escaped_at_random("not valid: " + secret, random);
        ASSERT_TRUE(secrets.occur_in(echo)) << echo;
        const std::string cut = abridged(echo, echo.find("QXZQ") + 4 + random() % 40);
        const std::string shown = secrets.hide("the site says " + cut + " so check it");
        ASSERT_EQ(shown.find_first_of("QXZ"), std::string::npos) << cut << "\n" << shown;
        ASSERT_THAT(shown, testing::MatchesRegex("the site says .*valid.*\\*\\*\\*.*so check it"));
    }
}

TEST(Secrets, AShortValueIsHiddenByItsFieldEvenInsideAnotherUrl) {
    Secrets secrets;
    secrets.add_field("pin");
    secrets.add_value("123");
    EXPECT_EQ(secrets.hide("/in?to=%2Ft%3Fpin%3D123%26n%3D123&pin=123 123"),
              "/in?to=%2Ft%3Fpin%3D***%26n%3D123&pin=*** 123");
}

TEST(Secrets, TheCredentialsWithinAHeaderCount) {
    Secrets secrets;
    secrets.add_header("Authorization", "Bearer opensesame");
    secrets.add_header("Cookie", "lang=en_GB; session=a1b2c3d4e5");
    secrets.add_header("User-Agent", "Mozilla/5.0 (compatible)");
    EXPECT_EQ(secrets.hide("Bearer token opensesame, en_GB, a1b2c3d4e5, Mozilla/5.0"),
              "Bearer token ***, en_GB, ***, Mozilla/5.0");
    EXPECT_TRUE(secrets.occur_in("http://elsewhere/?t=opensesame"));
}

TEST(Secrets, ASuspectUrlIsNotShownButMayBePassedOn) {
    Secrets secrets;
    const std::string url = "https://h/feeds/a1b2c3d4/all.csv?format=json&k=opensesame";
    secrets.add_suspect_url(url);
    EXPECT_EQ(secrets.hide(url + "&n=1 : json of a1b2c3d4 for opensesame"),
              "https://h/***?format=***&k=***&n=1 : json of *** for ***");
    EXPECT_FALSE(secrets.may_store("/next?k=opensesame"));
    EXPECT_FALSE(secrets.occur_in(url));
}

TEST(Secrets, FieldsNamedLikeCredentialsAreHiddenUnasked) {
    EXPECT_EQ(Secrets().hide("/t?apiKey=a&X-Amz-Signature=b&keyword=c&author=d&page_token=e"),
              "/t?apiKey=***&X-Amz-Signature=***&keyword=c&author=d&page_token=e");
}

}  // namespace
}  // namespace formsql
