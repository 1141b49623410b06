// BlockingClient, the HTTP client of `learn`. It sends one request at a time and waits for the response. It
// keeps cookies, and obeys the rate limit and robots.txt.
#pragma once

#include "authoring/learn/draft/draft.hpp"
#include "authoring/learn/learn.hpp"
#include "web/client/http_client.hpp"
#include "web/html/form.hpp"
#include "wrappers/description/authenticator.hpp"

namespace formsql {

class BlockingClient {
public:
    explicit BlockingClient(const LearnOptions& options);

    /// Sends a request and returns its response. Throws a source Error if none comes.
    HttpResponse load(HttpRequest request);

    /// Loads the options' URL, logging in first if they give a login. Records the headers and the login in
    /// `draft`.
    HttpResponse load_start_page(Draft& draft);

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
