// Tests of when a search is taken to be whole: the right rows, or an error.

#include <random>

#include "tests/support/paged_source.hpp"

namespace formsql {
namespace {

using testing::ElementsAre;

const std::string kAllOfT = "SELECT n FROM t";
const std::string kPagesOfTen = "page = {field = 'p', size = 10}\n";

/// A site with the numbers from 1 to `count`, which takes a page number `p` or an offset `o`.
struct SiteModel {
    enum class PastTheEnd : uint8_t { Empty, Status400, Status404, Status416, LastPage, NoBody, NoList };

    int64_t count;
    int64_t limit = 10;
    PastTheEnd past_the_end = PastTheEnd::Empty;
};

class WholeSearches : public PagedSource {
protected:
    void serve(SiteModel model) {
        site.answer_with([model](const ServerRequest& request) { return answer(model, request); });
    }

    /// Answers each request with the page that its field `p` numbers from 1.
    void serve_pages(const std::vector<ServerResponse>& pages) {
        site.answer_with([pages](const ServerRequest& request) {
            const auto index = static_cast<size_t>(number(request, "p", 1) - 1);
            return index < pages.size() ? pages[index] : numbers(1, 0);
        });
    }

    /// Expects the numbers from 1 to `count`, and returns the requests that they took.
    int64_t expect_numbers(int64_t count, const std::string& statement = kAllOfT) {
        Rows wanted;
        for (int64_t n = 1; n <= count; ++n) wanted.push_back({n});
        EXPECT_EQ(sorted(rows(statement)), wanted);
        return stats.requests;
    }

    void expect_refusal(const std::vector<std::string>& words) {
        const int64_t views = cache().totals().views;
        refused(kAllOfT, ErrorKind::Source, words);
        EXPECT_EQ(cache().totals().views, views);
    }

private:
    static ServerResponse answer(const SiteModel& model, const ServerRequest& request) {
        const int64_t count = number(request, "count", model.count);
        int64_t start = number(request, "o", (number(request, "p", 1) - 1) * model.limit);
        if (start >= count && start > 0) {
            switch (model.past_the_end) {
                case SiteModel::PastTheEnd::Empty: break;
                case SiteModel::PastTheEnd::Status400: return {"", 400};
                case SiteModel::PastTheEnd::Status404: return {"", 404};
                case SiteModel::PastTheEnd::Status416: return {"", 416};
                case SiteModel::PastTheEnd::NoBody: return {""};
                case SiteModel::PastTheEnd::NoList: return {R"({"r": null})"};
                case SiteModel::PastTheEnd::LastPage: start = (count - 1) / model.limit * model.limit;
            }
        }
        return numbers(start + 1, std::min(start + model.limit, count),
                       fmt::format(R"(, "all": {}, "sheets": {}, "on": {})", count,
                                   (count + model.limit - 1) / model.limit, start + model.limit < count));
    }
};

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
    describe("t", "request.url = '${TESTBED_SITE}/t'\n[results]\nrows = 'li'\n" + kPagesOfTen +
                      "[[column]]\nname = 'n'\ntype = 'integer'\nselect = 'b'");
    const ServerResponse first{"<title>Parts, page 1</title><li><b>1</b>"};
    serve_pages({first, {"<title>Just a moment</title>"}});
    expect_refusal({"Just a moment"});
    serve_pages({first, {"<title>Parts, page 2</title>"}});
    expect_numbers(1);
}

TEST_F(WholeSearches, ASignOfMoreNamesTheKeyToAdd) {
    source("");
    serve_pages({numbers(1, 3, R"(, "has_more": true)")});
    expect_refusal({"/has_more is true", "more = \"/has_more\""});
    serve_pages({numbers(1, 3, R"(, "totalCount": 9)")});
    expect_refusal({"total = \"/totalCount\""});
    ServerResponse linked = numbers(1, 3, R"(, "all": 3)");
    linked.headers = {{"Link", "</t?p=2>; rel=next"}};
    serve_pages({linked});
    expect_refusal({"next = \"header:Link\""});
    source("", "cursor = {field = 'p', select = '/mistyped'}");
    expect_refusal({"Check `cursor`"});
    for (const char* results : {"total = '/all'", "more = false"}) {
        source("", results);
        expect_numbers(3);
    }
    EXPECT_EQ(warnings, "");
}

TEST_F(WholeSearches, AnXmlEnvelopeHasSignsToo) {
    describe("t",
             "request.url = '${TESTBED_SITE}/t'\nresults = {format = 'xml', rows = '/feed/entry'}\n"
             "column = [{name = 'n', type = 'integer'}]");
    const auto serve_with = [&](const std::string& envelope) {
        serve_pages({{"<feed><entry><n>1</n><next>x</next></entry>" + envelope + "</feed>"}});
    };
    serve_with("<link rel='next' href='/2'/>");
    expect_refusal({"next = \"/feed/link[@rel='next']\""});
    serve_with("<paging hasMore='true'/>");
    expect_refusal({"more = \"/feed/paging/@hasMore\""});
    serve_with("<error><text>index offline</text></error>");
    expect_refusal({"index offline"});
    serve_with("<resumptionToken/><errors/><link rel='self' href='/1'/>");
    expect_numbers(1);
}

TEST_F(WholeSearches, AMessageMayStandWhereTheRowsWould) {
    source("", kPagesOfTen + "empty = '/r/none'\nerror = '/r/trouble'");
    serve({3});
    expect_numbers(3);
}

TEST_F(WholeSearches, ANumberThatMayBeATotalGivesAWarning) {
    source("");
    serve_pages({numbers(1, 10, R"(, "total": 70)")});
    expect_numbers(10);
    EXPECT_THAT(warnings, HasSubstr("/total is 70"));
}

TEST_F(WholeSearches, CountedPagesGoOnPastAShortOneWhileThereAreSigns) {
    const std::string flag = R"(, "has_more": true)";
    source("", kPagesOfTen);
    serve_pages({numbers(1, 10, flag), numbers(11, 12, flag), {"", 400}});
    expect_refusal({"has_more"});
    serve_pages({numbers(1, 10, flag), numbers(11, 12, flag), numbers(1, 0, flag), numbers(13, 14)});
    EXPECT_EQ(expect_numbers(14), 4);
    now += std::chrono::hours(25);
    site.answer_with([](const ServerRequest& request) {
        return numbers(1, number(request, "p") == 1 ? 3 : 0, R"(, "next": "/on/every/page")");
    });
    expect_numbers(3);
}

TEST_F(WholeSearches, WhatTheDescriptionReadsOverrulesTheEnd) {
    const std::string stated = R"(, "all": 9, "sheets": 4, "on": true, "to": "/t?p=2")";
    serve_pages({numbers(1, 3, stated), numbers(4, 5, stated)});
    source("", "next = '/to'");
    EXPECT_EQ(expect_numbers(5), 2) << "the second page links to itself";
    const std::vector<std::pair<std::string, std::string>> cases{
        {"next = '/to'\ntotal = '/all'", "5 of 9 rows"},
        {"next = '/to'\npages = '/sheets'", "2 of 4 pages"},
        {"next = '/to'\nmore = '/on'", "`more` says"},
        {kPagesOfTen + "pages = '/sheets'", "2 of 4 pages"},
        {"more = '/on'", "add `next`"}};
    for (const auto& [results, words] : cases) {
        source("", results);
        expect_refusal({words});
    }
}

TEST_F(WholeSearches, AFragmentOrAScriptIsNotALinkToItself) {
    source("", "next = '/to'");
    for (const char* link : {"#", "javascript:more()"}) {
        serve_pages(
            {numbers(1, 3, R"(, "to": "/t?p=2")"), numbers(4, 5, fmt::format(R"(, "to": "{}")", link))});
        expect_refusal({"only http and https"});
    }
}

TEST_F(WholeSearches, AnEmptyPageWithTheSameCursorIsTheEnd) {
    serve_pages({numbers(1, 3, R"(, "c": 2)"), numbers(1, 0, R"(, "c": 3)"), numbers(4, 5, R"(, "c": 4)"),
                 numbers(1, 0, R"(, "c": 4)")});
    source("", "cursor = {field = 'p', select = '/c'}");
    EXPECT_EQ(expect_numbers(5), 4);
}

TEST_F(WholeSearches, AFlagOfTheEndIsReadThroughAPattern) {
    serve_pages({numbers(1, 10, R"(, "last": false)"), numbers(11, 20, R"(, "last": true)")});
    source("", kPagesOfTen + "more = '/last'");
    expect_refusal({R"(more = { select = "/last", pattern = "false" })"});
    source("", kPagesOfTen + "more = {select = '/last', pattern = 'false'}");
    EXPECT_EQ(expect_numbers(20), 2);
}

TEST_F(WholeSearches, APageThatSaysThatItIsTheLastIsBelieved) {
    statement_options.query.refresh = true;
    source("", kPagesOfTen);
    for (const char* end : {R"(, "next": null)", R"(, "meta": {"total_count": 3})"}) {
        serve_pages({numbers(1, 3, end), {"", 500}});
        EXPECT_EQ(expect_numbers(3), 1);
    }
    serve_pages({numbers(1, 10, R"(, "count": 10)"), {"", 404}});
    EXPECT_EQ(expect_numbers(10), 2);
    now += std::chrono::seconds(1);
    serve_pages({numbers(1, 4, R"(, "count": 4)"), numbers(5, 6, R"(, "count": 2)")});
    expect_numbers(6);
    source("", "next = '/to'");
    serve_pages(
        {numbers(1, 3, R"(, "to": "/t?p=2")"), numbers(1, 0, R"(, "count": 3, "to": "/t?p=3")"), {"", 500}});
    expect_numbers(3);
    EXPECT_EQ(warnings, "");
}

TEST_F(WholeSearches, AnEndThatMayBeAMistakeOfTheDescriptionGivesAWarning) {
    serve_pages({numbers(1, 10, R"(, "sheets": 1, "totalElements": 25)"), {"", 404}});
    for (const char* results : {"pages = '/sheets'", "empty_status = [404]"}) {
        source("", kPagesOfTen + results);
        expect_numbers(10);
        EXPECT_THAT(std::exchange(warnings, {}), HasSubstr("/totalElements is 25"));
    }
    serve({25});
    source("", "page = {field = 'mistyped', size = 50}");
    expect_numbers(10);
    EXPECT_THAT(warnings, HasSubstr("check `field`"));
    serve_pages({numbers(1, 3, R"(, "total": {"value": 3, "relation": "gte"})")});
    source("", "total = '/total/value'");
    expect_numbers(3);
    EXPECT_THAT(warnings, HasSubstr("lower bound"));
    site.answer_with([](const ServerRequest& request) {
        const int64_t first = std::max<int64_t>(1, number(request, "o"));
        return numbers(first, std::min<int64_t>(first + 9, 12));
    });
    source("", "offset = {field = 'o', size = 10}");
    rows(kAllOfT);
    EXPECT_THAT(warnings, HasSubstr("first = 1"));
}

TEST_F(WholeSearches, TheOnlyPageMayLinkToItselfByItsNumber) {
    source("", "next = '/to'");
    serve_pages({numbers(1, 3, R"(, "to": "/t?p=1")")});
    EXPECT_EQ(expect_numbers(3), 2);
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
    describe("t", "request.url = '${TESTBED_SITE}/t'\n[results]\nrows = 'li'\nempty = '#none'\n" +
                      kPagesOfTen + "[[column]]\nname = 'n'\ntype = 'integer'\nselect = 'b'");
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

TEST_F(WholeSearches, AnEmptyHeaderIsNoCursor) {
    ServerResponse last = numbers(1, 3);
    last.headers = {{"X-Next-Page", ""}};
    serve_pages({last});
    source("", "cursor = {field = 'p', select = 'header:X-Next-Page'}");
    EXPECT_EQ(expect_numbers(3), 1);
}

TEST_F(WholeSearches, AFailureInsideASuccessIsAnError) {
    serve_pages({numbers(1, 3, R"(, "errors": [{"message": "shard 2 is down"}], "woe": {"text": "late"})")});
    source("");
    expect_refusal({"shard 2 is down"});
    source("", "error = '/woe/text'");
    expect_refusal({"late"});
    source("", "error = false");
    expect_numbers(3);
}

TEST_F(WholeSearches, NoRowsMustMatchEmptyWhereItIsGiven) {
    source("", kPagesOfTen + "empty = {select = '/state', pattern = '^NONE$'}");
    serve_pages({numbers(1, 0, R"(, "state": "BUSY")")});
    expect_refusal({"BUSY", "`empty`"});
    serve_pages({numbers(1, 10, R"(, "state": "OK")"), numbers(1, 0, R"(, "state": "BUSY")")});
    expect_refusal({"BUSY"});
    statement_options.query.refresh = true;
    serve_pages({numbers(1, 10, R"(, "state": "OK")"), numbers(1, 0, R"(, "state": "OK")")});
    expect_numbers(10);
    serve_pages({numbers(1, 0, R"(, "state": "NONE", "error": "there are none")")});
    expect_numbers(0);
}

TEST_F(WholeSearches, A202IsNoAnswer) {
    source("retries = 1");
    site.answer_with([asked = 0](const ServerRequest& /*request*/) mutable {
        ServerResponse response = numbers(1, ++asked < 4 ? 0 : 2);
        response.status = asked < 4 ? 202 : 200;
        return response;
    });
    expect_refusal({"status 202"});
    EXPECT_EQ(expect_numbers(2), 2);
}

TEST_F(WholeSearches, A206IsWholeOnlyWhenItsTotalIsMet) {
    const auto part = [](int64_t from, int64_t to, const std::string& range) {
        return ServerResponse{numbers(from, to).body, 206, "application/json", {{"Content-Range", range}}};
    };
    source("");
    for (const auto& [range, words] : {std::pair("items 0-2/5", "3 of 5 rows"), std::pair("0-2/*", "206"),
                                       std::pair("bytes 0-9/99", "only a part")}) {
        serve_pages({part(1, 3, range)});
        expect_refusal({words});
    }
    serve_pages({part(1, 3, "0-2/5"), part(4, 5, "3-4/5")});
    source("", kPagesOfTen);
    sent();
    expect_numbers(5);
    EXPECT_THAT(sent(), ElementsAre("/t?p=1", "/t?p=2"));
}

}  // namespace
}  // namespace formsql
