// Tests of `formsql learn`, which drafts a description from a site.

#include "authoring/learn/learn.hpp"

#include "base/text/regex.hpp"
#include "base/text/strings.hpp"
#include "tests/support/end_to_end.hpp"

namespace formsql {
namespace {

using Rows = std::vector<Row>;

class Learn : public EndToEnd {
protected:
    /// Learns a description from `path`, installs the draft unedited as the source `t`, and returns it.
    std::string learn_at(const std::string& path, LearnOptions::Pairs examples = {}) {
        options.url = site.url() + path;
        options.examples = std::move(examples);
        options.limits.rate = 0;
        options.variables = settings.variables;
        draft = learn(options);
        describe("t", draft);
        return draft;
    }

    void TearDown() override {
        if (HasFailure()) std::cerr << draft;
    }

    Value count(const std::string& condition) {
        return rows("SELECT count(*) FROM t WHERE " + condition).at(0).at(0);
    }

    LearnOptions options;
    std::string draft;
};

TEST_F(Learn, ATableBehindMenus) {
    learn_at("/flights/");
    for (const std::string rest : {"", " AND stp = 1", " AND meal = 'supper' AND aircraft <> 'Dash 8'"}) {
        const std::string where = " WHERE org = 'LAX' AND dst = 'DCA'" + rest;
        ask("SELECT airline, stp, flight, meal FROM t" + where,
            "SELECT airline, stp, flt, meal FROM flights" + where);
    }
    ask("SELECT dst, flight FROM t WHERE org = 'BOS' AND flight BETWEEN 100 AND 300",
        "SELECT dst, flt FROM flights WHERE org = 'BOS' AND flt BETWEEN 100 AND 300");
}

TEST_F(Learn, CardsBehindAPostForm) {
    EXPECT_THAT(learn_at("/hotels/", {{"near", "LAX"}}), HasSubstr("contains = \"text\""));
    for (const std::string rest : {"", " AND price <= 150 AND stars >= 3", " AND price > 99999"}) {
        ask("SELECT title, stars, price, rating FROM t WHERE near = 'SFO'" + rest,
            "SELECT name, stars, price, rating FROM hotels WHERE airport = 'SFO'" + rest);
    }
}

TEST_F(Learn, JsonBehindAForm) {
    learn_at("/weather/");
    ask("SELECT date, high_c, rain_mm, sky FROM t WHERE station IN ('LAX', 'BOS') AND date >= '2025-11-20'",
        "SELECT day, high, rain, sky FROM weather WHERE airport IN ('LAX', 'BOS') AND day >= '2025-11-20'");
}

TEST_F(Learn, APageThatNeedsJavaScriptSaysHowToFindItsApi) {
    site.answer_with([](const ServerRequest& /*request*/) {
        return ServerResponse{"<div id=app></div><script src=app.js></script>"};
    });
    expect_error(ErrorKind::Source, {"JavaScript", "network panel", "API"}, [&] { learn_at("/"); });
}

TEST_F(Learn, ALoginIsDescribedWithoutItsSecret) {
    site.inject([](const ServerRequest& request, ServerResponse& response) {
        if (value_of(request.fields(), "password") == "open-sesame") {
            response = {.body = "Welcome", .headers = {{"Set-Cookie", "in=1; Path=/"}}};
        } else if (request.header("Cookie") != "in=1" && request.path() != "/robots.txt") {
            response = {"<form method=post action=/login><input type=password name=password></form>"};
        }
    });
    options.login = {{"password", "WORD"}};
    variables["WORD"] = "wrong-word";
    EXPECT_THAT(expect_error(ErrorKind::Source, {"refused"}, [&] { learn_at("/flights/"); }),
                Not(HasSubstr("wrong-word")));
    variables["WORD"] = "open-sesame";
    EXPECT_THAT(learn_at("/flights/"), testing::AllOf(HasSubstr("${WORD}"), Not(HasSubstr("open-sesame"))));
    ask("SELECT flight FROM t WHERE org = 'LAX' AND dst = 'DCA'",
        "SELECT flt FROM flights WHERE org = 'LAX' AND dst = 'DCA'");
}

TEST_F(Learn, AnApisUnlistedFieldsAreGuessed) {
    site.answer_with([](const ServerRequest& request) {
        const Fields given = request.fields();
        std::vector<std::string> items;
        for (int64_t size = 1; size <= 23; ++size) {
            const std::string name = fmt::format("item{}x", size * 7);
            if (size > parse_integer(value_of(given, "size__gt")).value_or(0) &&
                name.find(folded(value_of(given, "name__icontains"))) != std::string::npos)
                items.push_back(fmt::format(R"({{"name": "{}", "size": {}}})", name, size));
        }
        return ServerResponse{"[" + join(items, ",") + "]", 200, "application/json"};
    });
    learn_at("/items");
    sent();
    EXPECT_EQ(count("size > 20 AND name LIKE '%M15%'"), Value(1));
    EXPECT_THAT(sent().back(), testing::AllOf(HasSubstr("size__gt=20"), HasSubstr("name__icontains=")));
}

TEST_F(Learn, ACapIsFoundThoughTheExampleStaysUnderIt) {
    site.answer_with([](const ServerRequest& request) {
        const std::string typed = value_of(request.fields(), "q");
        std::string html = "<form action=/find><input type=search name=q></form><p>" +
                           std::string(typed.empty() ? "Type a word" : "Results") + "</p><ol>";
        for (int i = 0, shown = 0; i < 70 && shown < 20; ++i) {
            const std::string title = i % 10 == 0 ? "rare note" : "plain note";
            if (!has_word(title, typed)) continue;
            html += fmt::format("<li><b>{}</b> <i>{}</i>", title, i);
            ++shown;
        }
        return ServerResponse{html};
    });
    learn_at("/find", {{"q", "rare"}});
    EXPECT_EQ(count("q = 'rare'"), Value(7));
    refused("SELECT * FROM t WHERE q = 'plain'", ErrorKind::Source, {"20"});
}

/// The site is a log of 27 changes, 12 to a page, with a search box. Each test adds one quirk of real sites.
class LearnALog : public Learn {
protected:
    struct Change {
        int number;
        std::string message;
        std::string author;
    };

    static constexpr int64_t kPageSize = 12;

    static std::vector<Change> changes() {
        constexpr std::array kParts{"parser", "planner", "socket"};
        constexpr std::array kAuthors{"Ada Lovelace", "Grace Hopper", "Alan Turing", "Edsger Dijkstra"};
        std::vector<Change> all;
        for (size_t i = 0; i < 26; ++i)
            all.push_back({static_cast<int>(i), fmt::format("Fix the {} in v{}a", kParts.at(i % 3), i + 10),
                           kAuthors.at(i % 4)});
        all.push_back({26, "Use a[i] throughout", "-"});
        return all;
    }

    static std::vector<std::string> words_of(const std::string& text) {
        const std::vector<std::string_view> words = split(text, ' ');
        return {words.begin(), words.end()};
    }

    std::string page_for(const Fields& given) const {
        const std::string typed = value_of(given, "q");
        const std::string scope = value_of(given, "in");
        std::vector<Change> found = changes();
        std::erase_if(found, [&](const Change& change) {
            return !typed.empty() && !matches(scope == "author" ? change.author : change.message, typed);
        });
        const int64_t from = parse_integer(value_of(given, "from")).value_or(0);
        std::string html =
            fmt::format("<form action=/log><input type=search name=q>{}</form>{}<table class=log>{}",
                        controls, summary(found.size()), headings);
        for (int64_t i = from; i < std::min(from + kPageSize, std::ssize(found)); ++i)
            html += row(found[static_cast<size_t>(i)]);
        html += "</table>";
        if (from + kPageSize < std::ssize(found)) {
            html += fmt::format("<a href='{}q={}&in={}&from={}'>next</a>", link, replace_all(typed, " ", "+"),
                                scope, from + kPageSize);
        }
        return html + (found.empty() ? nothing : "");
    }

    void SetUp() override {
        site.answer_with(
            [this](const ServerRequest& request) { return ServerResponse{page_for(request.fields())}; });
    }

    std::string controls;
    std::string headings = "<tr><th>Message<th>Author";
    std::string nothing = "<p>No changes</p>";
    std::string link = "/log?";
    std::function<std::string(size_t)> summary = [](size_t /*found*/) { return ""; };
    std::function<std::string(const Change&)> row = [](const Change& change) {
        return "<tr><td>" + change.message + "<td>" + change.author;
    };
    std::function<bool(const std::string&, const std::string&)> matches = [](const std::string& text,
                                                                             const std::string& typed) {
        return text.find(typed) != std::string::npos;
    };
};

TEST_F(LearnALog, HeadingsWithNoRowsMeanNothingWasFound) {
    nothing = "";
    learn_at("/log");
    EXPECT_EQ(count("message GLOB '*lexer*'"), Value(0));
    EXPECT_EQ(count("message GLOB '*parser*'"), Value(9));
}

TEST_F(LearnALog, ALinkBesideAHeadingDoesNotNameItsColumn) {
    headings = "<tr><th>Message (<a href='?all'>Expand</a>)<th>Author";
    learn_at("/log");
    EXPECT_EQ(count("message IS NOT NULL"), Value(27));
}

TEST_F(LearnALog, ATotalIsTakenWhereSearchesBearItOut) {
    summary = [](size_t found) { return fmt::format("<p>{} changes</p>", found); };
    EXPECT_THAT(learn_at("/log"), HasSubstr("total = "));
}

TEST_F(LearnALog, AnEstimateIsNoTotal) {
    summary = [](size_t found) {
        return std::cmp_greater(found, kPageSize) ? "<p>about 24 changes</p>"
                                                  : fmt::format("<p>exactly {} changes</p>", found);
    };
    learn_at("/log");
    EXPECT_EQ(count("1"), Value(27));
}

TEST_F(LearnALog, ANumberThatNoSearchTestsIsNoTotal) {
    summary = [](size_t /*found*/) { return "<p>Release 24</p>"; };
    matches = [](const std::string& /*text*/, const std::string& /*typed*/) { return true; };
    learn_at("/log");
    EXPECT_EQ(count("1"), Value(27));
}

TEST_F(LearnALog, ABoxForAllOfSomeWordsIsASeparateColumn) {
    matches = [](const std::string& text, const std::string& typed) {
        return std::ranges::all_of(words_of(typed),
                                   [&](const std::string& word) { return has_word(text, word); });
    };
    for (const LearnOptions::Pairs& examples :
         {LearnOptions::Pairs{{"q", "parser"}}, LearnOptions::Pairs()}) {
        learn_at("/log", examples);
        EXPECT_EQ(count("q = 'socket'"), Value(8));
        EXPECT_EQ(count("message GLOB '*ocke*'"), Value(8));
    }
}

TEST_F(LearnALog, ABoxForAnyOfSomeWordsDoesNotFindPartsOfThem) {
    matches = [](const std::string& text, const std::string& typed) {
        return std::ranges::any_of(words_of(typed), [&](const std::string& word) {
            return word.size() > 3 && has_word(text, word);
        });
    };
    learn_at("/log", {{"q", "parser"}});
    EXPECT_EQ(count("message GLOB '*ocke*'"), Value(8));
}

TEST_F(LearnALog, ABoxForRegularExpressionsIsSentOnlyPlainText) {
    matches = [](const std::string& text, const std::string& typed) {
        return Regex(typed).find(text).has_value();
    };
    learn_at("/log");
    EXPECT_EQ(count("message = 'Use a[i] throughout'"), Value(1));
}

TEST_F(LearnALog, AMenuPointsTheBoxAtAColumn) {
    controls = "<select name=in><option value=text>log<option>author</select>";
    learn_at("/log");
    sent();
    EXPECT_EQ(count("author = 'Alan Turing'"), Value(6));
    EXPECT_THAT(sent().back(), HasSubstr("in=author"));
    EXPECT_EQ(count("author = 'Ada Lovelace' AND message GLOB '*parser*'"), Value(3));
}

TEST_F(LearnALog, AMarkForNoValueHoldsInEveryColumn) {
    headings += "<th>Ticket";
    row = [](const Change& change) {
        return fmt::format("<tr><td>{}<td>{}<td>{}", change.message, change.author,
                           change.number % 2 == 0 ? "-" : "T1");
    };
    EXPECT_THAT(learn_at("/log"), HasSubstr("as seen in another column"));
    EXPECT_EQ(count("author IS NULL"), Value(1));
}

TEST_F(LearnALog, AHitInOneCellHasATitleAndActionsAreLeftOut) {
    headings = "";
    row = [](const Change& change) {
        return fmt::format("<tr><td><a href=/{0}>{1}</a><br>by {2}<td><a href=/{0}/edit>edit</a>",
                           change.number, change.message, change.author);
    };
    learn_at("/log");
    EXPECT_EQ(rows("SELECT * FROM t WHERE link = '/1'"),
              (Rows{{"Fix the planner in v11a", "/1", "Fix the planner in v11a by Grace Hopper"}}));
}

TEST_F(LearnALog, RowsThatDivideAListAreNoData) {
    row = [](const Change& change) {
        return fmt::format("<tr class=dayDivider><td>Day {}<td><tr><td>{}<td>{}", change.number,
                           change.message, change.author);
    };
    learn_at("/log");
    EXPECT_EQ(count("1"), Value(27));
}

TEST_F(LearnALog, AListIsLearntThoughItsScriptAlsoServesASearch) {
    controls = "<input type=hidden name=view value=search>";
    link = "/log?project=x&view=log&";
    site.inject([](const ServerRequest& request, ServerResponse& response) {
        const Fields given =
            form_decoded(replace_all(request.target.substr(request.target.find('?') + 1), ";", "&"));
        if (value_of(given, "project") != "x" || value_of(given, "view") != "log")
            response = {"Not here", 404};
    });
    EXPECT_THAT(learn_at("/log?project=x;view=log"), Not(HasSubstr("empty_status")));
    EXPECT_EQ(count("1"), Value(27));
}

}  // namespace
}  // namespace formsql
