// Tests of refresh tokens that rotate: each can be spent once, by whichever process comes next.

#include <csignal>

#include "base/text/files.hpp"
#include "tests/support/process.hpp"
#include "tests/wrappers/token_site.hpp"
#include "web/client/refresh_token_file.hpp"

namespace formsql {
namespace {

namespace fs = std::filesystem;

class RotatingTokens : public TokenSite {
protected:
    RotatingTokens() {
        settings.cache = "off";
        variables["XDG_STATE_HOME"] = folder.path() / "state";
        variables["FIRST"] = "hush-0-refresh";
        describe_api(
            "type = 'oauth2'\nurl = '${TESTBED_SITE}/token'\nclient_id = 'app'\nrefresh_token = '${FIRST}'");
        site.answer_with([this](const ServerRequest& request) {
            return request.path() == "/token" ? rotate(request) : row_for(request);
        });
    }

    ServerResponse rotate(const ServerRequest& request) {
        const std::string given = value_of(request.fields(), "refresh_token");
        if (given != fmt::format("hush-{}-refresh", tokens.load())) {
            ++refusals;
            return json_answer(R"({"error": "invalid_grant", "error_description": "Spent: )" + given + "\"}",
                               400);
        }
        return json_answer(fmt::format(
            R"({{"access_token": "hush", "expires_in": 60, "refresh_token": "hush-{}-refresh"}})", ++tokens));
    }

    fs::path kept() const { return folder.path() / "state/formsql/tokens"; }

    /// The file of the only series.
    fs::path token_file() const {
        return fs::directory_iterator(kept())->path().parent_path() /
               fs::directory_iterator(kept())->path().stem();
    }

    const std::string exports = "export XDG_STATE_HOME=$PWD/state FIRST=hush-0-refresh\n";
};

TEST_F(RotatingTokens, AreKeptPrivatelyForTheNextProcess) {
    rows(numbers(1));
    EXPECT_EQ(sent().front(), "/token grant_type=refresh_token&refresh_token=hush-0-refresh&client_id=app");
    now += std::chrono::minutes(1);
    rows(numbers(1));
    restart();
    rows(numbers(1));
    EXPECT_EQ(read_text_file(token_file()), "hush-3-refresh");
    EXPECT_EQ(fs::status(kept()).permissions(), fs::perms::owner_all);
    for (const auto& entry : fs::directory_iterator(kept())) {
        EXPECT_EQ(entry.status().permissions(), fs::perms::owner_read | fs::perms::owner_write);
        EXPECT_NE(entry.path().extension(), ".new");
    }
}

TEST_F(RotatingTokens, KeepTheCachedViewsAndOutliveThem) {
    const std::string query = "formsql query '" + numbers(1) + "'\n";
    EXPECT_EQ(shell(exports + "set -e\n" + query + query + "formsql cache clear\n" + query), 0) << err;
    EXPECT_EQ(tokens, 2);
}

TEST_F(RotatingTokens, GiveWayToANewOneFromTheUser) {
    rows(numbers(1));
    tokens = 50;
    restart();
    refused(numbers(1), ErrorKind::Source, {"set `refresh_token` to a new one", "Spent: ***"});
    variables["FIRST"] = "hush-50-refresh";
    restart();
    EXPECT_EQ(rows(numbers(1)).size(), 1U);
}

TEST_F(RotatingTokens, AreSpentOnceEachByProcessesThatRunTogether) {
    site.set_latency(Duration(30));
    shell(exports + "for i in 1 2 3 4; do formsql query --cache off --format csv '" + numbers(7) +
          "' | tail -1 & done; wait");
    EXPECT_EQ(out, "7\n7\n7\n7\n") << err;
    EXPECT_EQ(tokens, 4);
    EXPECT_EQ(refusals, 0);
}

TEST_F(RotatingTokens, AreNotLockedByAProcessThatWasKilled) {
    rows(numbers(1));
    restart();
    site.take_log();
    std::atomic<bool> is_forgotten = false;
    site.answer_with([&](const ServerRequest& /*request*/) {
        is_forgotten = true;
        return json_answer("{}", 503);
    });
    site.hold_until_at_once(2);
    {
        const Process process({"env", "XDG_STATE_HOME=" + variables["XDG_STATE_HOME"], "FIRST=hush-0-refresh",
                               "TESTBED_SITE=" + site.url(), std::string(FORMSQL_BUILD_DIR) + "/bin/formsql",
                               "query", "--cache", "off", numbers(1)},
                              folder.path());
        wait_until("the request for a token", [&] { return !site.take_log().empty(); });
        process.signal(SIGKILL);
    }
    site.hold_until_at_once(0);
    wait_until("the end of that request", [&] { return is_forgotten.load(); });
    site.answer_with([this](const ServerRequest& request) {
        return request.path() == "/token" ? rotate(request) : row_for(request);
    });
    EXPECT_EQ(rows(numbers(1)).size(), 1U);
    EXPECT_EQ(read_text_file(token_file()), "hush-2-refresh");
}

TEST_F(RotatingTokens, AreKeptIfTheStatementStopsWhileOneIsOnItsWay) {
    statement_options.watch = [](const RequestBudget& budget) {
        if (budget.requests > 0) throw usage_error("stopped");
    };
    site.set_latency(Duration(100));
    refused(numbers(1), ErrorKind::Usage, {"stopped"});
    EXPECT_EQ(read_text_file(token_file()), "hush-1-refresh");
    EXPECT_EQ(sent().size(), 1U);
}

TEST_F(RotatingTokens, AreNotSpentIfTheNextCouldNotBeKept) {
    file("state", "This is not a folder.");
    refused(numbers(1), ErrorKind::Local, {"cannot keep the refresh token", "XDG_STATE_HOME"});
    variables.erase("XDG_STATE_HOME");
    restart();
    refused(numbers(1), ErrorKind::Local, {"set HOME or XDG_STATE_HOME"});
    EXPECT_EQ(sent().size(), 0U);
    variables["HOME"] = folder.path() / "home";
    restart();
    rows(numbers(1));
    EXPECT_TRUE(fs::exists(folder.path() / "home/.local/state/formsql/tokens"));
}

TEST_F(RotatingTokens, StayInMemoryWhileTheDiskFails) {
    site.inject([this](const ServerRequest& /*request*/, ServerResponse& /*response*/) {
        fs::create_directory(token_file());
    });
    refused(numbers(1), ErrorKind::Local, {"cannot keep the refresh token"});
    site.inject({});
    fs::remove(token_file());
    EXPECT_EQ(rows(numbers(1)).size(), 1U);
    EXPECT_EQ(read_text_file(token_file()), "hush-2-refresh");
}

TEST_F(RotatingTokens, HaveALockForEachSeries) {
    std::optional<RefreshTokenFile> first(std::in_place, kept(), "a");
    RefreshTokenFile second(kept(), "a");
    EXPECT_TRUE(first->try_lock());
    EXPECT_FALSE(second.try_lock());
    EXPECT_TRUE(RefreshTokenFile(kept(), "b").try_lock());
    first->reserve();
    first.reset();
    EXPECT_TRUE(second.try_lock());
    EXPECT_EQ(second.read(), std::nullopt);
}

}  // namespace
}  // namespace formsql
