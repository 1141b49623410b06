// Tests of page sizes that a site lowers, and of the extra request after a short page.

#include <random>

#include "tests/wrappers/whole_searches.hpp"

namespace formsql {
namespace {

/// The description of an HTML list in pages of ten. `results` has further lines for [results].
std::string html_list(const std::string& results = "") {
    return "request.url = '${TESTBED_SITE}/t'\n[results]\nrows = 'li'\n" + results + kPagesOfTen +
           "[[column]]\nname = 'n'\ntype = 'integer'\nselect = 'b'";
}

TEST_F(WholeSearches, RandomSitesGiveAllTheirRows) {
    const std::array<std::string, 4> evidence{"", "total = '/all'", "pages = '/sheets'", "more = '/on'"};
    std::mt19937_64 random(test_seed());
    const auto up_to = [&](uint64_t most) { return static_cast<int64_t>(random() % (most + 1)); };
    settings.cache = "memory";
    for (int round = 0; round < 150; ++round) {
        const std::string& told = evidence.at(random() % 2 * (random() % evidence.size()));
        const std::string results =
            fmt::format("{} size = 10}}\n{}",
                        random() % 2 == 0 ? "page = {field = 'p'," : "offset = {field = 'o',", told);
        const SiteModel model{0, 2 + up_to(10), static_cast<SiteModel::PastTheEnd>(up_to(6))};
        serve(model);
        source("", results,
               "[[column]]\nname = 'count'\ntype = 'integer'\nout = false\nop = {'=' = 'count'}");
        for (int search = 0; search < 3; ++search) {
            const int64_t count = up_to(30);
            SCOPED_TRACE(fmt::format("{}; {} rows, {} a page, end {}", results, count, model.limit,
                                     static_cast<int>(model.past_the_end)));
            const int64_t last_page = count == 0 ? 0 : (count - 1) % model.limit + 1;
            const std::string statement = fmt::format("{} WHERE count = {}", kAllOfT, count);
            try {
                EXPECT_LE(expect_numbers(count, statement), count / model.limit + 2);
            } catch (const Error& error) {
                // After a full page, only an empty list tells the end from a failure.
                EXPECT_TRUE(told.empty() && last_page >= 10 &&
                            model.past_the_end != SiteModel::PastTheEnd::Empty)
                    << error.what();
            }
        }
    }
}

TEST_F(WholeSearches, APageSizeIsRememberedForTheTtl) {
    serve({0, 4});
    source("", kPagesOfTen,
           "[[column]]\nname = 'count'\ntype = 'integer'\nout = false\nop = {'=' = 'count'}");
    EXPECT_THAT(explain(kAllOfT), HasSubstr("no page has been seen yet"));
    EXPECT_EQ(expect_numbers(3, kAllOfT + " WHERE count = 3"), 2);
    EXPECT_EQ(expect_numbers(9, kAllOfT + " WHERE count = 9"), 3);
    restart();
    EXPECT_THAT(explain(kAllOfT), HasSubstr("shorter than 4 rows"));
    EXPECT_EQ(expect_numbers(2, kAllOfT + " WHERE count = 2"), 1);
    now += std::chrono::hours(25);
    serve({0, 2});
    EXPECT_EQ(expect_numbers(5, kAllOfT + " WHERE count = 5"), 3);
}

TEST_F(WholeSearches, APromiseOrAKeySavesTheExtraRequest) {
    serve({1});
    source("", "page = {field = 'p', size = 10, exact = true}");
    EXPECT_EQ(expect_numbers(1), 1);
    source("", kPagesOfTen, "op = {'=' = 'n'}");
    edit("t", "[request]", "key = ['n']\n[request]");
    EXPECT_EQ(expect_numbers(1, kAllOfT + " WHERE n = 1"), 1);
}

TEST_F(WholeSearches, AnOffsetAdvancesByTheRowsReceived) {
    site.answer_with([](const ServerRequest& request) {
        const int64_t start = number(request, "o");
        return numbers(start + 1, std::min<int64_t>(start + (start == 4 ? 2 : 4), 15), R"(, "all": 15)");
    });
    source("", "offset = {field = 'o', size = 10}\ntotal = '/all'");
    expect_numbers(15);
    EXPECT_THAT(sent(), testing::IsSupersetOf({"/t?o=0", "/t?o=4", "/t?o=6", "/t?o=10", "/t?o=14"}));
}

TEST_F(WholeSearches, OffsetsThatCountUnseenRowsGiveNoRowTwice) {
    site.answer_with([](const ServerRequest& request) {
        const int64_t start = number(request, "o");  // The row at offset 0 is not shown.
        return numbers(std::max<int64_t>(start, 1), std::min<int64_t>(start + 9, 14),
                       fmt::format(R"(, "on": {})", start < 5));
    });
    source("", "offset = {field = 'o', size = 10}");
    expect_refusal({"rows of the one before", "exact = true"});
    source("", "offset = {field = 'o', size = 10}\nmore = '/on'");
    expect_refusal({"rows of the one before", "exact = true"});
    source("", "offset = {field = 'o', size = 10, exact = true}\nmore = '/on'");
    EXPECT_EQ(expect_numbers(14), 2);
}

TEST_F(WholeSearches, AFailureOfTheExtraRequestIsNotTheEnd) {
    source("retries = 0", kPagesOfTen);
    for (const ServerResponse& failure :
         {ServerResponse{"quota", 500}, ServerResponse{R"({"message": "quota"})"}, ServerResponse{"quota"},
          numbers(1, 0, R"(, "error": "quota")")}) {
        serve_pages({numbers(1, 3), failure});
        expect_refusal({"quota", "exact = true"});
    }
    serve_pages({numbers(1, 3), {R"({"error": "Page out of range"})"}});
    expect_numbers(3);
}

TEST_F(WholeSearches, AnHtmlPageWithNoRowsIsTheEndOnlyIfItIsTheSameList) {
    describe("t", html_list());
    const ServerResponse first{"<title>Parts, page 1</title><li><b>1</b>"};
    serve_pages({first, {"<title>Just a moment</title>"}});
    expect_refusal({"Just a moment"});
    serve_pages({first, {"<title>Parts, page 2</title>"}});
    expect_numbers(1);
}

TEST_F(WholeSearches, TheExtraRequestAddsNoRowThatHasCome) {
    statement_options.query.refresh = true;
    source("", kPagesOfTen, "[[column]]\nname = 'word'\n[[column]]\nname = 'age'");
    const auto page = [](const std::string& rows) {
        return ServerResponse{replace_all("{'r': [" + rows + "]}", "'", "\"")};
    };
    const ServerResponse first = page("{'n': 1, 'word': 'a', 'age': 5}, {'n': 2, 'word': 'b', 'age': 7}");
    for (const char* again : {"{'n': 2, 'word': 'b', 'age': 7}, {'n': 1, 'word': 'a', 'age': 5}",
                              "{'n': 1, 'word': 'a', 'age': 5}",
                              "{'n': 1, 'word': 'a', 'age': 6}, {'n': 2, 'word': 'b', 'age': 8}", "{}"}) {
        serve_pages({first, page(again)});
        EXPECT_EQ(expect_numbers(2), 2) << again;
    }
    serve_pages({page("{'n': 1, 'word': 'a'}, {'n': 2, 'word': 'b'}"),
                 page("{'n': 1, 'word': 'c'}, {'n': 2, 'word': 'd'}")});
    expect_refusal({"may repeat it"});
}

TEST_F(WholeSearches, PastTheEndEmptyOutweighsRowsAndALimitOutweighsTheTitle) {
    describe("t", html_list("empty = '#none'\n"));
    const ServerResponse first{"<title>Parts</title><li><b>1</b>"};
    serve_pages({first, {"<title>Parts</title>Too many requests"}});
    expect_refusal({"Too many"});
    serve_pages({first, {"<title>Parts</title><p id=none>Try these:<li><b>7</b>"}});
    expect_numbers(1);
}

TEST_F(WholeSearches, AStaleTokenIsNotTheEnd) {
    site.answer_with([token = 0](const ServerRequest& request) mutable -> ServerResponse {
        if (request.path() == "/form")
            return {fmt::format("<form action=/t><input type=hidden name=token value={}>", ++token)};
        const int64_t page = number(request, "p");
        if (number(request, "token") != token++ || page > 2) return {"", 400};
        return numbers(3 * page - 2, 3 * page);
    });
    source("form = {url = '${TESTBED_SITE}/form', select = 'form'}", kPagesOfTen);
    expect_numbers(6);
}

TEST_F(WholeSearches, ALinkedPageIsNotTakenForARepeatBecauseItsRanksRecur) {
    const auto page = [](const std::string& text) { return ServerResponse{replace_all(text, "'", "\"")}; };
    serve_pages({page("{'r': [{'n': 1, 'rank': 1}, {'n': 2, 'rank': 2}], 'to': '/t?kind=1&p=2'}"),
                 page("{'r': [{'n': 3, 'rank': 1}, {'n': 4, 'rank': 2}]}")});
    source("", "next = '/to'", "[[column]]\nname = 'rank'");
    expect_numbers(4);
}

}  // namespace
}  // namespace formsql
