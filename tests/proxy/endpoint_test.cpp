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

}  // namespace
}  // namespace formsql
