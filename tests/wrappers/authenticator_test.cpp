// A SiteSession logs in through any Authenticator, and does not depend on a login form.

#include "tests/support/expect.hpp"
#include "tests/support/fake_site.hpp"
#include "wrappers/loader/load_description.hpp"
#include "wrappers/site/site_session.hpp"
#include "wrappers/source/access_pool.hpp"

namespace formsql {
namespace {

/// Logs in by visiting a link that sets a cookie.
class LinkLogin final : public Authenticator {
public:
    explicit LinkLogin(std::string url) : url_(std::move(url)) {}

    const std::string& url() const override { return url_; }
    bool is_login_page(const Element& /*document*/) const override { return false; }

    void log_in(const LoginAttempt& attempt, std::function<void()> done) const override {
        attempt.client.fetch(attempt.group, {url_ + (attempt.is_renewal ? "?again" : "")},
                             [done](const HttpResponse& /*response*/) { done(); });
    }

private:
    std::string url_;
};

TEST(Authenticators, AreCalledOnceAtFirstAndAgainWhenTheSiteDeniesAccess) {
    FakeSite site;
    site.answer_with([uses = 0](const ServerRequest& request) mutable -> ServerResponse {
        if (request.path() == "/enter") {
            uses = 0;
            return {"", 200, "text/plain", {{"Set-Cookie", "s=1"}}};
        }
        return {R"([{"n": 1}])", request.header("Cookie") == "s=1" && ++uses <= 2 ? 200 : 401,
                "application/json"};
    });
    Description description = parse_description(
        "t",
        "[request]\nurl = '" + site.url() +
            "/t'\nrate = 'unlimited'\n[results]\nformat = 'json'\nrows = ''\n[[column]]\nname = 'n'",
        "t.toml");
    description.login = std::make_shared<LinkLogin>(site.url() + "/enter");

    EventLoop loop;
    SiteMemory memory({description.id, &description.schema, description.ttl}, nullptr, system_time);
    const std::shared_ptr<SiteAccess> access =
        AccessPool({nullptr, loop, system_time}).access_for(description);
    SiteSession session(description, memory, *access);
    RequestBudget budget;
    size_t rows = 0;
    for (int i = 0; i < 3; ++i) {
        loop.run(budget, [&] {
            session.fetch_page(std::make_shared<RequestGroup>(RequestGroup{budget, "t"}), {},
                               [&](const Page& page) { rows += page.rows.size(); });
        });
    }
    EXPECT_EQ(rows, 3U);
    std::vector<std::string> targets;
    for (const FakeSite::Entry& entry : site.take_log()) targets.push_back(entry.request.target);
    EXPECT_THAT(targets, testing::ElementsAre("/enter", "/t", "/t", "/t", "/enter?again", "/t"));
}

}  // namespace
}  // namespace formsql
