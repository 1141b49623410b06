#pragma once

#include "web/client/http_client.hpp"
#include "web/html/form.hpp"
#include "wrappers/learn/draft/draft.hpp"
#include "wrappers/learn/learn.hpp"

namespace formsql {

/// One request at a time, with cookies, within the rate and robots.txt.
class Browser {
public:
    explicit Browser(const LearnOptions& options);

    /// Throws a source Error if no response comes.
    HttpResponse load(HttpRequest request);

    /// Loads the options' URL, through any login that they give, and notes both in `draft`.
    HttpResponse enter(Draft& draft);

    int64_t requests() const { return job_.requests; }
    const Secrets& secrets() const { return secrets_; }

private:
    std::string secret(const std::string& variable);
    Manners manners();
    void log_in(HttpResponse response, Draft& draft);

    const LearnOptions& options_;
    Secrets secrets_;
    Network network_;
    Client client_;
    Job job_;
};

}  // namespace formsql
