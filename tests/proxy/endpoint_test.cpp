// Tests of what the proxy sends to its endpoint, and where.

#include <future>

#include "tests/proxy/proxy_fixture.hpp"

namespace formsql {
namespace {

class ProxyEndpoint : public ProxyFixture {
protected:
    ProxyEndpoint() { site.answer_with(yes); }

    static ServerResponse yes(const ServerRequest& request) {
        return {R"({"head": {}, "boolean": true})",
                200,
                "application/sparql-results+json",
                {{"Set-Cookie", "session=" + request.header("Authorization")}}};
    }
};

TEST_F(ProxyEndpoint, ClientsThatQueueForItGetNoCookieOfAnother) {
    constexpr size_t kClients = 24;
    query("ASK {}");
    site.hold_until_at_once(8);
    site.set_latency(Duration(50));
    std::vector<std::future<ServerResponse>> clients;
    for (size_t i = 0; i < kClients; ++i)
        clients.push_back(std::async(std::launch::async, [this, i] {
            return query("ASK {}", "", {{"Authorization", fmt::format("user{}", i)}});
        }));
    for (auto& client : clients) EXPECT_EQ(client.get().status, 200);
    const std::vector<FakeSite::Entry> log = site.take_log();
    EXPECT_EQ(log.size(), kClients + 1);
    for (const FakeSite::Entry& entry : log)
        EXPECT_EQ(entry.request.header("Cookie"), "") << entry.request.header("Authorization");
    EXPECT_EQ(site.max_at_once(), 8);
}

TEST_F(ProxyEndpoint, UpdatesGoToTheirOwnUrlAndStillRemoveAnswers) {
    options.update_url = site.url() + "/update";
    query("ASK { :a :p ?o }");
    update("INSERT DATA { :a :p 1 }");
    query("ASK { :a :p ?o }");
    EXPECT_THAT(sent(), testing::ElementsAre(testing::StartsWith("/sparql"), testing::StartsWith("/update"),
                                             testing::StartsWith("/sparql")));
    EXPECT_EQ(shell("formsql serve --sparql-update " + options.update_url), 2);
    EXPECT_THAT(err, HasSubstr("needs --sparql"));
    EXPECT_EQ(shell("formsql serve --cache memory --sparql " + options.url + " --sparql-update ftp://x"), 2);
    EXPECT_THAT(err, HasSubstr("--sparql-update must be an http"));
}

TEST_F(ProxyEndpoint, AFailureNamesTheOptionAndNoPassword) {
    options.update_url = replace_all(site.url(), "//", "//ada:sesame@") + "/update?key=sesame";
    site.answer_with([](const ServerRequest& /*request*/) { return ServerResponse{"", 307}; });
    EXPECT_THAT(expect_error(ErrorKind::Source, {"/update", "give --sparql-update the URL"},
                             [&] { update("CLEAR ALL"); }),
                Not(HasSubstr("sesame")));
}

}  // namespace
}  // namespace formsql
