#pragma once

#include <map>

#include "web/client/event_loop.hpp"
#include "web/client/robots.hpp"
#include "web/client/step_lock.hpp"

namespace formsql {

/// How one source is to be treated.
struct ClientPolicy {
    std::vector<std::string> homes;  ///< URLs whose origins may be sent secrets
    Headers headers = {};            ///< sent to those alone
    int retries = 3;
    bool obeys_robots = false;

    Secrets secrets = {};
};

/// Gets responses for one source: it follows redirects, tries again after passing faults and obeys
/// robots.txt. For the steps of a EventLoop only. Failures are source Errors.
class HttpClient {
public:
    HttpClient(EventLoop& event_loop, Channel channel, ClientPolicy policy)
        : event_loop_(event_loop), channel_(std::move(channel)), policy_(std::move(policy)) {}

    EventLoop& event_loop() const { return event_loop_; }

    const Secrets& secrets() const { return policy_.secrets; }

    /// `reply` gets the last response, whatever its status.
    void fetch(const RequestGroupPtr& group, HttpRequest request, Reply reply);

private:
    struct Attempt;
    struct KnownRobots {
        std::optional<Robots> rules;
        StepLock loading;
    };

    void begin(const std::shared_ptr<Attempt>& attempt);
    bool cleared_by_robots(const std::shared_ptr<Attempt>& attempt);
    void receive(const std::shared_ptr<Attempt>& attempt, HttpResponse response);
    void retry(const std::shared_ptr<Attempt>& attempt, const HttpResponse& response);
    HttpRequest addressed(HttpRequest request) const;

    EventLoop& event_loop_;
    Channel channel_;
    ClientPolicy policy_;
    std::map<std::string, KnownRobots> robots_;  // by origin
};

/// "URL: status 404", or what else went wrong, and what to try.
Error response_error(const HttpResponse& response);

/// A source's failure at `url`, worded as "URL : message".
Error error_at(const std::string& url, const std::string& message, ErrorCode code = ErrorCode::BadResponse);

}  // namespace formsql
