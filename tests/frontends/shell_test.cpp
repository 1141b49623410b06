// Tests of the interactive shell and its completion.

#include "frontends/shell/completion.hpp"
#include "tests/support/program.hpp"

namespace formsql {
namespace {

using Words = std::vector<std::string>;

/// Returns the completions for `line`. The cursor is at the "|", or at the end if there is none.
Words choices_at(const std::string& line) {
    const Vocabulary vocabulary{{{"flights", {{"org", {"'BOS'", "'BWI'", "'LAX'"}}, {"stp"}}},
                                 {"fares", {{"origin"}, {"unit price"}}}},
                                {{".mode", {"csv", "json", "jsonl"}}, {".schema", {}}, {".stats", {}}}};
    const size_t bar = std::min(line.find('|'), line.size());
    return complete(vocabulary, std::string_view(line).substr(0, bar),
                    line.substr(std::min(bar + 1, line.size())))
        .choices;
}

TEST(Completion, KnowsWhereATableAColumnOrAValueIsDue) {
    EXPECT_EQ(choices_at("SELECT * FROM f"), (Words{"fares", "flights"}));
    EXPECT_EQ(choices_at("SELECT * FROM flights WHERE or"), (Words{"order", "org"}));
    EXPECT_EQ(choices_at("SELECT ORI| FROM fares"), Words{"origin"});
    EXPECT_EQ(choices_at("SELECT b.| FROM flights a JOIN fares AS b"), (Words{"\"unit price\"", "origin"}));
    EXPECT_EQ(choices_at("SELECT * FROM flights WHERE org = 'b"), (Words{"'BOS'", "'BWI'"}));
    EXPECT_EQ(choices_at("SELECT * FROM flights\nWHERE org NOT IN ('BOS', 'L"), Words{"'LAX'"});
    EXPECT_EQ(choices_at("SELECT * FROM flights WHERE org = 'BOS' AND s"), (Words{"select", "stp"}));
    EXPECT_EQ(choices_at("SELECT 1 FROM flights; SELECT uni| FROM fares"),
              (Words{"\"unit price\"", "union"}));
    EXPECT_EQ(choices_at(".s"), (Words{".schema", ".stats"}));
    EXPECT_EQ(choices_at(".mode j"), (Words{"json", "jsonl"}));
    EXPECT_EQ((Completion{0, {"'Åre'", "'Äre'"}}).common_start(), "'");
}

TEST_F(Program, TheShellRunsAScriptAndGoesOnAfterAMistake) {
    file("typed", ".mode jsonl\nSELECT 'a;\n.b' AS\nx; SELEC 1;\n.tabels\n.schema flights\n.explain " +
                      kTrip + "\n" + kTrip + " AND 0;\n.stats\n.quit\nSELECT 'too late';");
    EXPECT_EQ(shell("formsql shell <typed"), 2);
    for (const char* words : {R"({"x": "a;\n.b"})", R"("column": "org", "type": "text", "form": "required)",
                              "expected requests: 1", R"("statements": 2)"})
        EXPECT_THAT(out, HasSubstr(words));
    EXPECT_THAT(out, Not(HasSubstr("too late")));
    EXPECT_THAT(err, testing::AllOf(HasSubstr("line 3, column 4"), HasSubstr("did you mean '.tables'")));
}

TEST_F(Program, OnATerminalTheShellCompletesRemembersAndOutlivesCtrlC) {
    site.inject([](const ServerRequest& request, ServerResponse& response) {
        if (request.target.find("dst=SFO") != std::string::npos)
            response = {"", 429, "text/plain", {{"Retry-After", "100"}}};
    });
    EXPECT_EQ(shell(R"(set -e; export XDG_STATE_HOME=$PWD LC_ALL=C.UTF-8
        term() { tmux -f /dev/null -S socket "$@"; }
        see() { for _ in $(seq 600); do term capture-pane -p -J | grep -q -- "$1" && return; sleep 0.05; done; term capture-pane -p; exit 1; }
        trap 'term kill-server' EXIT
        term new-session -d -x 100 -y 50 'formsql; echo "left with $?"; sleep 60'; see 'formsql>'
        term send-keys 'SELECT count(*) FROM fl' Tab Enter; see '\.\.\.>'
        term send-keys "WHERE org = 'l" Tab " AND dst = 'DC" Tab '\;' Enter; see 'disjoint'
        term send-keys Up Enter; see '1 exact'
        term send-keys "SELECT * FROM flights WHERE org = 'BOS' AND dst = 'SFO'\;" Enter; see working
        term send-keys C-c; see interrupted
        term send-keys 'half a line'; see 'half a line'; term send-keys C-c; sleep 0.2
        term send-keys "SELECT length('東京') * 1111\;" Enter; see 2222
        printf 'SELECT\t3 *\n\t1111;\n' | term load-buffer -; term paste-buffer -p; see 3333
        term send-keys .sch Tab hot Tab Enter; see stars
        term send-keys C-d; see 'left with 0'; cat formsql/history)"),
              0)
        << out << err;
    EXPECT_THAT(out, testing::ContainsRegex("flights.040WHERE.040org.040=.040'LAX'"));
}

}  // namespace
}  // namespace formsql
