// Tests of what is sent, cached and refused for booleans, timestamps and decimal commas.

#include "authoring/check/check.hpp"
#include "base/text/strings.hpp"
#include "capabilities/forms/sql_text.hpp"
#include "testbed/generator/generator.hpp"
#include "tests/support/tickets_fixture.hpp"
#include "wrappers/loader/load_description.hpp"

namespace formsql {
namespace {

using testing::Contains;
using testing::Each;
using testing::ElementsAre;
using testing::IsEmpty;

using Tickets = WithTickets;

const std::string kWhere = "SELECT * FROM tickets WHERE ";

TEST_F(Tickets, EveryWayToTestABooleanReachesTheForm) {
    const std::map<std::string, std::vector<std::string>> spellings{
        {"done=true",
         {"done", "done = TRUE", "done IS TRUE", "done <> 0", "done > 0", "NOT NOT (done)", "done != false"}},
        {"done=false", {"NOT done", "done = FALSE", "done IS FALSE", "done < 1", "done NOT IN (1)"}},
        {"urgent=on", {"urgent", "urgent IS NOT FALSE"}}};
    for (const auto& [field, conditions] : spellings) {
        for (const std::string& condition : conditions)
            EXPECT_THAT(explain(kWhere + condition), HasSubstr("[" + field + "]")) << condition;
    }
    EXPECT_GT(ask(kWhere + "urgent"), 0);
    EXPECT_EQ(ask(kWhere + "urgent IS NOT FALSE AND NOT done"), 0);
    EXPECT_EQ(ask(kWhere + "done = 2"), 0);
}

TEST_F(Tickets, WhatTheFormCannotAskOfABooleanIsFilteredHere) {
    for (const char* condition : {"NOT urgent", "done IS NOT FALSE"}) {
        statement_options.query.refresh = true;
        ask(kWhere + condition);
        EXPECT_THAT(sent(), Each(Not(testing::ContainsRegex("urgent|done")))) << condition;
    }
}

TEST_F(Tickets, AColumnNamedTrueIsNotAConstant) {
    session().attach("odd", file("odd.csv", "true\n0\n"));
    oracle.rows("CREATE TABLE odd([true] INTEGER)");
    oracle.rows("INSERT INTO odd VALUES (0)");
    ask("SELECT id FROM odd, tickets WHERE done IS true");
    ask("SELECT id, 0 AS true FROM tickets WHERE done IS true");
}

TEST_F(Tickets, ARangeIsRoundedToLocalDaysAndTheViewClaimsThoseDays) {
    EXPECT_GT(ask(kWhere + "opened BETWEEN '2024-10-24 09:00' AND '2024-10-24 10:00'"), 0);
    EXPECT_EQ(sent().front(), "/tickets/?first_day=2024-10-24&last_day=2024-10-25&offset=0");
    EXPECT_EQ(ask(kWhere + "opened >= '2024-10-23 22:00' AND opened < '2024-10-24 22:00'"), 0);
    // The site sent this day too, but another might have stopped at its midnight.
    EXPECT_GT(ask(kWhere + "opened >= '2024-10-24' AND opened < '2024-10-25 22:00'"), 0);
    EXPECT_EQ(sent().front(), "/tickets/?first_day=2024-10-25&last_day=2024-10-26&offset=0")
        << "only the remainder";
}

TEST_F(Tickets, TheDateOfATimestampReachesTheForm) {
    ask(kWhere + "date(changed) = '2024-10-25'");
    EXPECT_EQ(sent().front(), "/tickets/?after=1729814399&before=1729900800&offset=0");
}

TEST_F(Tickets, ACapIsSplitAtDaysUntilTheDaysAreTooLong) {
    EXPECT_GT(ask("SELECT * FROM tickets"), 0);
    EXPECT_EQ(ask("SELECT * FROM tickets"), 0);
    edit("tickets", "cap = 100", "cap = 30");
    refused("SELECT * FROM tickets", ErrorKind::Source,
            {"cannot split this one further", "opened >= '2024-10-"});
    EXPECT_GT(ask(kWhere + "changed >= '2024-10-26'"), 0) << "Seconds are fine enough.";
}

TEST_F(Tickets, ADecimalCommaIsSentOnlyWhereSendAsksForIt) {
    ask(kWhere + "cost >= 45.25");
    EXPECT_EQ(sent().front(), "/tickets/?min_cost=45%2C25&offset=0");
    edit("tickets", "send = \",\"", "decimal = \",\"");
    EXPECT_THAT(explain(kWhere + "cost >= 45.25"), HasSubstr("min_cost=45.25"));
}

TEST_F(Tickets, RulesSpeakOfBothTypes) {
    edit("tickets", "[request]",
         "find = [{fragment = 'urgent IS TRUE', within = \"opened < '2024-11-01'\"}]\n[request]");
    EXPECT_EQ(ask(kWhere + "urgent AND opened >= '2024-11-02'"), 0);
    edit("tickets", "urgent IS TRUE", "urgent = 2");
    refused(kWhere + "urgent", ErrorKind::Usage, {"wrong type for urgent, which is boolean"});
}

TEST_F(Tickets, CheckAllowsForRoundedBounds) {
    const auto verdicts = [&](Verdict::Kind kind) {
        RequestBudget budget;
        std::vector<std::string> claims;
        for (const Verdict& verdict :
             check_description(session().mediator().catalog().wrapper("tickets"), {{"done", "no"}}, budget)) {
            if (verdict.kind == kind) claims.push_back(verdict.claim + ": " + verdict.detail);
        }
        return claims;
    };
    EXPECT_THAT(verdicts(Verdict::Kind::Fails), IsEmpty());
    EXPECT_THAT(verdicts(Verdict::Kind::Holds), Contains(HasSubstr("opened <= by the field")));
    edit("tickets", "last_day", "end");
    EXPECT_THAT(verdicts(Verdict::Kind::Fails), ElementsAre(HasSubstr("ignores it")));
}

TEST_F(Tickets, TheGeneratorDrawsBooleansAndRangesOfTimestamps) {
    const Description description = parse_description("tickets", kTicketsDescription, "tickets.toml", {});
    GeneratorOptions options;
    options.count = 20;
    options.ranges = 0.5;
    options.values = {{"changed", "2024-10-24..2024-10-31T12:00:00Z"}};
    std::string all;
    for (const Region& query : generate(description, options)) {
        all += to_sql(query, description.schema) + "\n";
        ask(statement_for(query, description.schema));
    }
    EXPECT_THAT(all, testing::AllOf(HasSubstr("changed BETWEEN '2024-10-2"), HasSubstr("done = 0"),
                                    HasSubstr("urgent = 1")));
}

/// A source whose one column, `x`, has the keys that a test gives.
class OneColumn : public EndToEnd {
protected:
    void serve(const std::string& keys, const std::string& body = "[]", const std::string& request = "") {
        site.answer_with([body](const ServerRequest&) { return ServerResponse{body}; });
        describe("t", fmt::format("[request]\nurl = '${{TESTBED_SITE}}/'\n{}\n[results]\nformat = "
                                  "'json'\n[[column]]\nname = 'x'\n{}",
                                  request, keys));
    }

    std::string sent_for(const std::string& condition) {
        rows("SELECT * FROM t WHERE " + condition);
        std::vector<std::string> requests = sent();
        std::sort(requests.begin(), requests.end());
        return replace_all(join(requests, " | "), "%3A", ":");
    }
};

TEST_F(OneColumn, ABooleanIsReadThroughItsCodesAndItsFormat) {
    serve("type = 'boolean'\ncodes = {true = 'ja', false = 'nein'}",
          R"([{"x": "Ja"}, {"x": "nein"}, {"x": true}, {"x": null}])");
    EXPECT_EQ(rows("SELECT x FROM t"), (std::vector<Row>{{1}, {0}, {1}, {{}}}));
    serve("type = 'boolean'\ncodes = {true = 2, false = 1}", R"([{"x": 1}])");
    refused("SELECT x FROM t", ErrorKind::Source, {"'1', which is no boolean", "`format`"});
    serve("type = 'boolean'\ncodes = {true = 2, false = 1}\nformat = '2/1'", R"([{"x": 1}, {"x": 2}])");
    EXPECT_EQ(rows("SELECT x FROM t"), (std::vector<Row>{{0}, {1}}));
}

TEST_F(OneColumn, AJsonBodyHasBareBooleansAndEpochs) {
    const std::string post = "body = 'json'";
    serve("type = 'boolean'\nop = {'=' = 'x'}", "[]", post);
    EXPECT_THAT(sent_for("x"), HasSubstr(R"({"x":true})"));
    serve("type = 'boolean'\nop = {'=' = 'x'}\ncodes = {true = 1, false = 0}", "[]", post);
    EXPECT_THAT(sent_for("NOT x"), HasSubstr(R"({"x":0})"));
    serve("type = 'timestamp'\nformat = 'epoch_ms'\nop = {'>=' = 'x'}", "[]", post);
    EXPECT_THAT(sent_for("x >= '1970-01-01 00:00:01.5'"), HasSubstr(R"({"x":1500})"));
    serve("type = 'real'\nsend = ','\nop = {'>=' = 'x'}", "[]", post);
    EXPECT_THAT(sent_for("x >= 1.5"), HasSubstr(R"({"x":"1,5"})"));
}

TEST_F(OneColumn, AMandatoryBooleanIsAskedBothWays) {
    serve("type = 'boolean'\nop = {'=' = 'x'}\nin = 'mandatory'");
    EXPECT_EQ(sent_for("1"), "/?x=false | /?x=true");
}

TEST_F(OneColumn, AHiddenColumnHoldsExactlyWhatWasSent) {
    const std::string other = "\nout = false\nop = {'=' = 'x'}\n[[column]]\nname = 'id'";
    serve("type = 'boolean'" + other, R"([{"id": "a"}])");
    EXPECT_EQ(rows("SELECT x FROM t WHERE x"), std::vector<Row>{{1}});
    EXPECT_EQ(rows("SELECT x FROM t WHERE x <> TRUE"), std::vector<Row>{{0}});
    EXPECT_THAT(sent(), ElementsAre("/?x=true", "/?x=false"));
    refused("SELECT x FROM t WHERE x IS NOT FALSE", ErrorKind::Usage, {"does not show x"});
    serve("type = 'timestamp'\nsend = '%F %H:%M'\nzone = 'Europe/Oslo'" + other);
    EXPECT_EQ(sent_for("x = '2024-10-27 09:30:00'"), "/?x=2024-10-27+10:30");
    for (const std::string time : {"'2024-10-27 09:30:01'", "'2024-10-27 00:30:00'"})
        refused("SELECT * FROM t WHERE x = " + time, ErrorKind::Usage, {"The form cannot take: x = " + time});
}

TEST_F(OneColumn, AFieldForOneDayClaimsOnlyItsMidnight) {
    serve("type = 'timestamp'\nsend = '%F'\nop = {'=' = 'x'}");
    EXPECT_EQ(sent_for("x = '2024-03-02 00:00:00'"), "/?x=2024-03-02");
    EXPECT_EQ(sent_for("x = '2024-03-02 09:00:00'"), "/");
}

TEST_F(OneColumn, ABoundOfNowIsSentOnce) {
    serve("type = 'timestamp'\nformat = 'epoch_ms'\nop = {'<=' = 'x'}");
    site.set_latency(std::chrono::milliseconds(5));
    rows("SELECT * FROM t WHERE x <= strftime('%Y-%m-%d %H:%M:%f', 'now')");
    EXPECT_THAT(sent(), ElementsAre(HasSubstr("/?x=")));
}

TEST_F(OneColumn, ADateMayBeACountFrom1970) {
    serve("type = 'date'\nformat = 'epoch'\nzone = 'Asia/Tokyo'\nop = {'>=' = 'a', '<=' = 'b'}",
          R"([{"x": 54000}])");
    EXPECT_EQ(sent_for("x = '1970-01-02'"), "/?a=54000&b=140400");
    EXPECT_EQ(rows("SELECT x FROM t WHERE x = '1970-01-02'"), std::vector<Row>{{"1970-01-02"}});
}

TEST_F(OneColumn, ADayThatIsAskedForAsMidnightGivesAWarningUnlessSendSaysSo) {
    const std::string keys = "type = 'date'\nformat = '%FT%T'\nin = 'mandatory'\nop = {'=' = 'x'}\n";
    serve(keys);
    EXPECT_EQ(sent_for("x = '2024-03-02'"), "/?x=2024-03-02T00:00:00");
    EXPECT_THAT(std::exchange(warnings, ""), HasSubstr("send = \"%FT%T\""));
    serve(keys + "send = '%FT%T'");
    EXPECT_EQ(sent_for("x = '2024-03-02'"), "/?x=2024-03-02T00:00:00");
    EXPECT_EQ(warnings, "");
}

TEST_F(OneColumn, TomlsOwnBooleansAndTimesAreValues) {
    serve(
        "type = 'timestamp'\nin = 'mandatory'\nop = {'>=' = 'a', '<' = 'b'}\nexample = 2024-03-02T09:00:00\n"
        "domain = {interval = [2024-03-01, 2024-03-02T12:00:00.5-01:30]}");
    EXPECT_EQ(sent_for("1"), "/?a=2024-03-01T00:00:00Z&b=2024-03-02T13:30:01Z");
    serve("type = 'timestamp'\nsend = 'epoch'\nop = {'>=' = 'a'}\nany = 1970-01-01T00:01:00Z");
    EXPECT_EQ(sent_for("1"), "/?a=60");
    serve("type = 'boolean'\nop = {'=' = 'x'}\nin = 'mandatory'\ndomain = {set = [true]}\nexample = true");
    EXPECT_EQ(sent_for("1"), "/?x=true");
    serve("type = 'boolean'\nop = {'=' = 'x'}\nany = false\ncodes = {true = 'Y', false = 'N'}");
    EXPECT_EQ(sent_for("1"), "/?x=N");
    serve("type = 'boolean'\nop = {'=' = 'x'}\nany = false\ncodes = {true = 'Y', false = 'N'}", "[]",
          "body = 'json'");
    EXPECT_THAT(sent_for("1"), HasSubstr(R"({"x":"N"})"));
}

TEST_F(OneColumn, AMisusedKeyIsRefusedWithItsLineAndTheMend) {
    const std::vector<std::array<const char*, 3>> cases{
        {"text", "zone = 'UTC'", "needs type = \"timestamp\""},
        {"date", "zone = 'UTC'", "needs a time of day"},
        {"timestamp", "zone = 'Oslo'", "Europe/Oslo"},
        {"timestamp", "format = '%F %I:%M'", "add %p"},
        {"timestamp", "send = '%F %H:%S'", "leaves out a part"},
        {"timestamp", "send = 'unix'", "epoch"},
        {"timestamp", "example = 'noon'", "does not fit"},
        {"boolean", "send = 'yes'", "use 'codes'"},
        {"boolean", "format = '%F'", "In stock/Sold out"},
        {"boolean", "op = {'>=' = 'x'}", "takes '=' or 'in'"},
        {"boolean", "codes = {maybe = 'm'}", "does not fit"},
        {"boolean", "codes = {true = 'x', false = 'X'}", "same code"},
        {"integer", "format = 'epoch'", "\"timestamp\""},
        {"real", "send = '%f'", "decimal mark"},
        {"real", "send = ','\nseparator = ','", "'separator'"}};
    for (const auto& [type, key, mend] : cases) {
        serve(fmt::format("type = '{}'\n{}", type, key));
        refused("SELECT * FROM t", ErrorKind::Usage, {"t.toml:9", mend});
    }
}

}  // namespace
}  // namespace formsql
