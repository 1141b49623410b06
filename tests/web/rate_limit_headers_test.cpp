// Tests of how long a response asks its client to wait.

#include "web/http/rate_limit_headers.hpp"

#include "tests/support/expect.hpp"

namespace formsql {
namespace {

/// The wait in milliseconds, or -1 for none. The site's clock is at 1700000000, and ours is far from it.
int64_t wait_for(int status, Headers headers) {
    headers.emplace_back("Date", "Tue, 14 Nov 2023 22:13:20 GMT");
    return requested_wait({"http://h/", status, headers}, Time(5)).value_or(Duration(-1)).count();
}

TEST(RateLimitHeaders, TheResetIsADelayOrATimeInAnySpelling) {
    for (const char* reset : {"40", "40.0", "40s", "1700000040", "1700000040000", "2023-11-14T22:14:00Z",
                              "2023-11-14T23:14+01:00", "Tue, 14 Nov 2023 22:14:00 GMT"}) {
        EXPECT_EQ(wait_for(403, {{"x-ratelimit-remaining", "0"}, {"x-ratelimit-reset", reset}}), 40'000)
            << reset;
        EXPECT_EQ(wait_for(503, {{"Retry-After", reset}}), 40'000) << reset;
    }
    EXPECT_EQ(wait_for(429, {{"Retry-After", "soon"}}), -1);
    EXPECT_EQ(wait_for(429, {{"RateLimit-Reset", "1600000000"}}), 0);
}

TEST(RateLimitHeaders, OnlyAQuotaThatIsUsedUpCounts) {
    EXPECT_EQ(wait_for(200, {{"RateLimit", R"("day";r=9;t=900, "minute";r=0;t=7)"}}), 7000);
    EXPECT_EQ(wait_for(200, {{"RateLimit", "limit=10, remaining=0, reset=3"}}), 3000);
    EXPECT_EQ(wait_for(429, {{"X-Rate-Limit-Remaining", "9"}, {"X-Rate-Limit-Reset", "60"}}), -1);
    EXPECT_EQ(wait_for(200, {{"RateLimit-Reset", "60"}, {"Retry-After", "9"}}), -1);
}

TEST(RateLimitHeaders, A403IsALimitOnlyIfItSaysSo) {
    EXPECT_TRUE((HttpResponse{"", 403, {{"X-RateLimit-Remaining", "5"}}}.denies_access()));
    EXPECT_TRUE(is_rate_limited({"", 403, {{"X-RateLimit-Remaining", "0"}}}));
    EXPECT_FALSE((HttpResponse{"", 403, {{"Retry-After", "5"}}}.denies_access()));
}

}  // namespace
}  // namespace formsql
