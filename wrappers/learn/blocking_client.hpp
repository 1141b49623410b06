#pragma once

#include "web/client/http_client.hpp"
#include "web/html/form.hpp"
#include "wrappers/description/authenticator.hpp"
#include "wrappers/learn/draft/draft.hpp"
#include "wrappers/learn/learn.hpp"

namespace formsql {

/// One request at a time, with cookies, within the rate and robots.txt.
class BlockingClient {
public:
    explicit BlockingClient(const LearnOptions& options);

    /// Throws a source Error if no response comes.
    HttpResponse load(HttpRequest request);

    /// Loads the options' URL, through any login that they give, and notes both in `draft`.
    HttpResponse enter(Draft& draft);

    int64_t requests() const { return budget_.requests; }
    const Secrets& secrets() const { return client_.secrets(); }

private:
    RequestGroupPtr new_group();
    void log_in(const HttpResponse& response, Draft& draft);
    void authenticate(const Authenticator& authenticator, const HttpResponse& login_page);

    const LearnOptions& options_;

    EventLoop event_loop_;
    HttpClient client_;
    RequestBudget budget_;
};

}  // namespace formsql
