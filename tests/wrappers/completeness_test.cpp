// Tests of what a page says about the end of its search, and about failures.

#include "tests/wrappers/whole_searches.hpp"

namespace formsql {
namespace {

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
    EXPECT_THAT(sent(), testing::ElementsAre("/t?p=1", "/t?p=2"));
}

}  // namespace
}  // namespace formsql
