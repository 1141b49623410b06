// TokenSite, the fixture of tests against an API that gives out tokens at /token and wants them elsewhere.
#pragma once

#include <atomic>

#include "base/text/strings.hpp"
#include "tests/support/program.hpp"

namespace formsql {

inline ServerResponse json_answer(const std::string& body, int status = 200) {
    return {body, status, "application/json"};
}

class TokenSite : public Program {
protected:
    static constexpr const char* kClient =
        "type = 'oauth2'\nurl = '${TESTBED_SITE}/token'\nclient_id = 'app'\nclient_secret = '${SECRET}'\n";

    TokenSite() {
        variables["SECRET"] = "hush secret:+";
        site.answer_with([this](const ServerRequest& request) { return answer(request); });
    }

    /// Describes a table whose only row for each `n` is that number.
    void describe_api(const std::string& auth, const std::string& request = "",
                      const std::string& results = "") {
        describe("t", "[auth]\n" + auth + "\n[request]\nurl = '${TESTBED_SITE}/t'\nrate = 'unlimited'\n" +
                          request + "\n[results]\nformat = 'json'\n" + results +
                          "\n[[column]]\nname = 'n'\ntype = 'integer'\nop = {'=' = 'n'}\nin = 'mandatory'");
    }

    /// A statement that needs a search for each of `count` numbers.
    static std::string numbers(int first, int count = 1, const std::string& table = "t") {
        std::vector<std::string> values;
        for (int n = first; n < first + count; ++n) values.push_back(std::to_string(n));
        return "SELECT n FROM " + table + " WHERE n IN (" + join(values, ", ") + ")";
    }

    ServerResponse answer(const ServerRequest& request) {
        if (request.path() == "/token") {
            uses_left = uses_per_token.load();
            return json_answer(
                fmt::format(R"({{"access_token": "hush-{}-token", "expires_in": "100"}})", ++tokens));
        }
        if (request.header("Authorization") != fmt::format("Bearer hush-{}-token", tokens.load()) ||
            uses_left-- <= 0) {
            ++refusals;
            return json_answer("{}", 401);
        }
        return row_for(request);
    }

    static ServerResponse row_for(const ServerRequest& request) {
        return json_answer(R"([{"n": )" + value_of(request.fields(), "n") + "}]");
    }

    std::atomic<int> uses_per_token = 1'000'000;
    std::atomic<int> uses_left = 0;
    std::atomic<int> tokens = 0;
    std::atomic<int> refusals = 0;
};

}  // namespace formsql
