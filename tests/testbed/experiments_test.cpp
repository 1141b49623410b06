// Tests of the experiments: replays of query sets, and their reports.

#include "base/text/files.hpp"
#include "testbed/experiments/records.hpp"
#include "testbed/report/report.hpp"
#include "tests/support/expect.hpp"
#include "web/formats/json.hpp"

namespace formsql {
namespace {

const ProgressCallback kQuiet = [] {};

std::string days(const std::string& last) {
    return "SELECT * FROM weather WHERE airport = 'LAX' AND day <= '2025-01-" + last + "'";
}

TEST(Replays, MeasureWhatThePaperDefines) {
    const TestSources subject("", {});
    const TestSet set =
        make_test_set(subject, "days", 0, {days("10"), days("10"), days("05"), days("20")}, kQuiet);
    const Outcome outcome = replay(subject, set, {.window = 2}, kQuiet);
    EXPECT_EQ(outcome.requests, 2);
    EXPECT_DOUBLE_EQ(outcome.coverage, (0 + 1 + 1 + 0.5) / 4);
    EXPECT_THAT(outcome.cache_stats.matches, testing::ElementsAre(1, 1, 1, 0, 1));
    EXPECT_DOUBLE_EQ(outcome.windows.back().coverage, 0.75);
    EXPECT_EQ(replay(subject, set, {.matching = Matching::Exact}, kQuiet).requests, 3);
    EXPECT_EQ(replay(subject, set, {.cache_size = {}}, kQuiet).requests, 4);
    EXPECT_EQ(
        JsonText(records_text({outcome}, "json")).root().at({"0", "windows", "2", "end"}).value().value(),
        Value(4));
}

TEST(Replays, FailOnAnAnswerThatDiffersFromTheUncachedOne) {
    const TestSources subject("", {});
    TestSet set = make_test_set(subject, "days", 0, {days("10")}, kQuiet);
    set.queries[0].text = days("11");
    expect_error(ErrorKind::Local, {"statement 1 of days", "other rows"},
                 [&] { replay(subject, set, {}, kQuiet); });
}

TEST(Reports, HaveEveryFigureAndNeedNothingElse) {
    const ScratchFolder folder;
    const Study study({.sources = {}, .source = {}, .values = {}, .seeds = 1, .count = 8, .latency = {}});
    EXPECT_THAT(write_report(study, folder.path()), HasSubstr("LRU beats MRU"));
    const std::string page = read_text_file(folder.path() / "report.html");
    for (const char* name :
         {"figure-7a", "figure-8", "figure-9b", "figure-10a", "figure-11", "policies-25kb"}) {
        EXPECT_THAT(page, HasSubstr(read_text_file(folder.path() / (name + std::string(".svg")))));
    }
    EXPECT_THAT(page, testing::AllOf(HasSubstr("12672"), HasSubstr("46.2%"), Not(HasSubstr("src=")),
                                     Not(testing::ContainsRegex("[-\" ]nan"))));
}

}  // namespace
}  // namespace formsql
