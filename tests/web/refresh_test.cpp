// Tests of how the value of a refresh is parsed, and of which refresh a response has.

#include "web/http/refresh.hpp"

#include <random>

#include "tests/support/expect.hpp"
#include "web/client/page_refresh.hpp"

namespace formsql {
namespace {

Refresh refresh_after(int64_t seconds, const std::string& reference) {
    return {std::chrono::seconds(seconds), reference};
}

TEST(RefreshValues, FollowTheStepsOfTheHtmlStandard) {
    EXPECT_EQ(parse_refresh("3"), refresh_after(3, ""));
    EXPECT_EQ(parse_refresh("3;"), refresh_after(3, ""));
    EXPECT_EQ(parse_refresh(".9; url=a"), refresh_after(0, "a"));
    EXPECT_EQ(parse_refresh("1.9..5. a"), refresh_after(1, "a"));
    EXPECT_EQ(parse_refresh("0; url='a"), refresh_after(0, "a"));
    EXPECT_EQ(parse_refresh("0; url=a'b;c"), refresh_after(0, "a'b;c"));
    EXPECT_EQ(parse_refresh("0; urls.html"), refresh_after(0, "urls.html"));
    EXPECT_EQ(parse_refresh("0; url 'a'"), refresh_after(0, "url 'a'"));
    EXPECT_EQ(parse_refresh("0;;a"), refresh_after(0, ";a"));
    EXPECT_EQ(parse_refresh("99999999999999999999999"), refresh_after(1'000'000'000, ""));
    for (const char* ignored : {"", " ", "url=a", "-1; url=a", "+1", "1url=a", "1s", "; a"})
        EXPECT_EQ(parse_refresh(ignored), std::nullopt) << ignored;
}

TEST(RefreshValues, MeanTheSameInEverySpelling) {
    std::mt19937_64 random(test_seed());
    const auto any = [&](const std::vector<std::string>& choices) {
        return choices[random() % choices.size()];
    };
    const auto space = [&] { return any({"", " ", "\t", "\n\f\r"}); };
    for (int i = 0; i < 1000; ++i) {
        const auto seconds = static_cast<int64_t>(random() % 400);
        const std::string url = any({"/a?b=c;d", "user", "url", "http://h/a b", "1"});
        const std::string quote = any({"", "'", "\""});
        std::string value = space() + any({"", "00"}) + std::to_string(seconds) + any({"", ".", ".75"});
        value += space() + any({";", ",", " "}) + space();
        if (random() % 3 != 0) value += any({"url", "URL", "uRl"}) + space() + "=" + space();
        value += quote + url + quote + (quote.empty() ? space() : any({"", " and more"}));
        EXPECT_EQ(parse_refresh(value), refresh_after(seconds, url)) << value;
    }
}

TEST(PageRefreshes, ComeFromTheHeaderOrTheFirstValidMeta) {
    const auto target = [](const std::string& html, const Headers& headers = {}, int status = 200) {
        const std::optional<PageRefresh> refresh =
            refresh_of({"http://h/a/b?q=1", status, headers, "<html>" + html});
        return refresh ? refresh->to : "none";
    };
    const std::string meta = "<meta HTTP-EQUIV=Refresh content='0;url=c?x=1&amp;y=2'>";
    EXPECT_EQ(target(meta), "http://h/a/c?x=1&y=2");
    EXPECT_EQ(target("<base href='/d/'>" + meta), "http://h/d/c?x=1&y=2");
    EXPECT_EQ(target("<base href='/d/'><meta http-equiv=refresh content=1>"), "http://h/a/b?q=1");
    EXPECT_EQ(target("<meta http-equiv=refresh content=soon><body>" + meta), "http://h/a/c?x=1&y=2");
    EXPECT_EQ(target(meta, {{"refresh", "1; url=/e"}}), "http://h/e");
    EXPECT_EQ(target(meta, {}, 404), "none");
    for (const std::string& html :
         {"<noscript>" + meta + "</noscript>", "<!--" + meta + "-->", "<template>" + meta + "</template>",
          std::string("<meta http-equiv=refresh content='0;url=javascript:go()'>")})
        EXPECT_EQ(target(html), "none") << html;
}

}  // namespace
}  // namespace formsql
