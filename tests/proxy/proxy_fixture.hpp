// ProxyFixture runs a SparqlProxy in this process, in front of the FakeSite of an end-to-end test.

#pragma once

#include "proxy/proxy.hpp"
#include "tests/support/program.hpp"
#include "tests/support/virtuoso.hpp"

namespace formsql {

/// The first request starts the proxy, with `options`. Queries and updates may use the prefix `:`.
class ProxyFixture : public Program {
protected:
    ProxyFixture() {
        options.url = site.url() + "/sparql";
        options.slow = std::chrono::hours(1);
    }

    ServerResponse send(const ServerRequest& request) {
        if (!proxy)
            proxy.emplace(session().mediator(), options, std::chrono::seconds(30),
                          [](const std::string& warning) { ADD_FAILURE() << warning; });
        RequestBudget budget{.watch = [](const RequestBudget& /*budget*/) {}};
        return proxy->answer(request, budget);
    }

    static std::string form(const char* kind, const std::string& text, const std::string& more = {}) {
        return kind + ("=" + form_encoded(std::string(kTestPrefix) + text)) + more;
    }

    ServerResponse query(const std::string& text, const std::string& more = {}, const Headers& headers = {}) {
        return send({"GET", "/sparql?" + form("query", text, more), headers});
    }

    void update(const std::string& text) {
        EXPECT_EQ(send({"POST",
                        "/sparql",
                        {{"Content-Type", "application/sparql-update"}},
                        std::string(kTestPrefix) + text})
                      .status,
                  200)
            << text;
    }

    static std::string header(const ServerResponse& response, const char* name) {
        return find_header(response.headers, name).value_or("");
    }

    ProxyOptions options;
    std::optional<SparqlProxy> proxy;
};

}  // namespace formsql
