// Tests of `formsql check`, which compares a description with what its site does.

#include "authoring/check/check.hpp"

#include "base/text/strings.hpp"
#include "tests/support/end_to_end.hpp"

namespace formsql {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;

class Check : public EndToEnd {
protected:
    std::vector<std::string> verdicts(const std::string& source, Verdict::Kind kind) {
        RequestBudget budget;
        std::vector<std::string> lines;
        for (const Verdict& verdict :
             check_description(session().mediator().catalog().wrapper(source), {}, budget)) {
            if (verdict.kind == kind) lines.push_back(verdict.claim + ": " + verdict.detail);
        }
        return lines;
    }

    std::vector<std::string> failures(const std::string& source) {
        return verdicts(source, Verdict::Kind::Fails);
    }
};

TEST_F(Check, TheExamplesHold) {
    for (const char* source : {"flights", "hotels", "weather"}) {
        EXPECT_THAT(failures(source), IsEmpty()) << source;
        EXPECT_THAT(verdicts(source, Verdict::Kind::Holds), Contains(HasSubstr(">= by the field"))) << source;
    }
}

TEST_F(Check, AFieldThatTheSiteIgnoresFails) {
    edit("hotels", "\"dearest\"", "\"priciest\"");
    EXPECT_THAT(failures("hotels"), ElementsAre(AllOf(HasSubstr("'priciest'"), HasSubstr("ignores it"))));
}

TEST_F(Check, AWrongOperatorFails) {
    edit("hotels", R"(">=" = "stars")", R"("<=" = "stars")");
    EXPECT_THAT(failures("hotels"), ElementsAre(HasSubstr("stars <= by the field 'stars'")));
}

TEST_F(Check, ABrokenSelectorFails) {
    edit("hotels", "\".rating\"", "\".score\"");
    EXPECT_THAT(failures("hotels"), ElementsAre(HasSubstr("rating is found on the page")));
    edit("flights", "#flights", "#trips");
    EXPECT_THAT(failures("flights"), ElementsAre(HasSubstr("nothing matches `rows`")));
}

TEST_F(Check, ItNamesTheEvidenceAndWhatNeverMatched) {
    EXPECT_THAT(verdicts("weather", Verdict::Kind::Holds),
                Contains(HasSubstr("whole: its rows add up to the total")));
    edit("weather", "total = ", "more = '/mistyped'\npages = '/count/of/pages'\n# ");
    EXPECT_THAT(verdicts("weather", Verdict::Kind::Untried),
                testing::IsSupersetOf(
                    {HasSubstr("`more` is found on a page: it never"), HasSubstr("`pages` is found")}));
}

TEST_F(Check, AnExactSizeThatTheSiteLowersFails) {
    edit("weather", "total = ", "# ");
    edit("weather", "size = 31", "size = 50");
    EXPECT_THAT(failures("weather"), IsEmpty());
    edit("weather", "size = 50", "size = 50, exact = true");
    EXPECT_THAT(failures("weather"),
                Contains(HasSubstr("exactly 50 rows: a page of 31 rows was not the last")));
}

TEST_F(Check, ASearchForWholeWordsIsNotContains) {
    site.answer_with([](const ServerRequest& request) {
        const std::string typed = value_of(request.fields(), "q");
        const std::vector<std::string_view> words = split(typed, ' ');
        std::string csv = "name\n";
        for (const std::string name : {"a planner fix", "a socket leak", "a widget bug"}) {
            if (typed.empty() ||
                std::ranges::any_of(words, [&](std::string_view word) { return has_word(name, word); }))
                csv += name + "\n";
        }
        return ServerResponse{csv, 200, "text/csv"};
    });
    describe("t", R"(
        request = {url = '${TESTBED_SITE}/t', rate = 'unlimited'}
        results = {format = 'csv'}
        column = [{name = 'name', op = {contains = 'q'}}])");
    EXPECT_THAT(failures("t"), ElementsAre(AllOf(HasSubstr("'lanne'"), HasSubstr("leaves out"))));
}

}  // namespace
}  // namespace formsql
