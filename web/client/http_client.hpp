// HttpClient, which gets responses for one source. It follows redirects, retries after transient failures,
// waits as long as the site asks, obeys robots.txt, and sends secrets only to the origins that its
// ClientPolicy names.
#pragma once

#include <map>

#include "web/client/event_loop.hpp"
#include "web/client/robots.hpp"
#include "web/client/step_lock.hpp"

namespace formsql {

/// Remembers until when a source has asked not to be sent requests, for later statements and processes.
class WaitRecord {
public:
    virtual ~WaitRecord() = default;

    virtual Time waits_until() = 0;
    virtual void wait_until(Time time) = 0;
};

/// The rules that an HttpClient follows for one source.
struct ClientPolicy {
    std::vector<std::string> trusted_urls;  ///< The URLs whose origins may be sent secrets.
    Headers headers = {};                   ///< The headers that are sent to those origins, and to no other.
    int retries = 3;
    bool obeys_robots = false;

    Secrets secrets = {};
    WaitRecord* waits = nullptr;  ///< If it is null, only this client keeps to a wait.
};

struct KnownRobots {
    std::optional<Robots> rules;
    StepLock loading;
};

/// A token, and the header that carries it.
struct AccessToken {
    std::string secret;
    std::string header_name;
    std::string header_value;
};

/// What a client has been given by a site. Clients that share it are one visitor to that site.
struct ClientState {
    std::shared_ptr<Cookies> cookies = std::make_shared<Cookies>();
    std::map<std::string, KnownRobots> robots;  ///< The key is the origin.
    std::optional<AccessToken> token;
};

/// Not locked. Use it only in steps that the event loop runs. It reports failures as source Errors.
class HttpClient {
public:
    HttpClient(EventLoop& event_loop, Channel channel, ClientPolicy policy,
               std::shared_ptr<ClientState> state = std::make_shared<ClientState>());

    EventLoop& event_loop() const { return event_loop_; }

    Duration timeout() const { return channel_.timeout; }
    const Secrets& secrets() const { return policy_.secrets; }

    /// Whether the origin of `url` may be sent secrets. Thread-safe.
    bool trusts(const std::string& url) const;

    /// Sends `token` to the trusted origins from now on, as do the clients that share this one's state.
    void use_token(AccessToken token);

    /// Sends `request`, and gives `reply` the last response, whatever its status.
    void fetch(const RequestGroupPtr& group, HttpRequest request, Reply reply);

private:
    struct Attempt;

    void begin(const std::shared_ptr<Attempt>& attempt);
    bool cleared_by_robots(const std::shared_ptr<Attempt>& attempt);
    void receive(const std::shared_ptr<Attempt>& attempt, HttpResponse response);
    void redirect(const std::shared_ptr<Attempt>& attempt, const HttpResponse& response,
                  const std::string& location);
    std::optional<Duration> record_wait(const HttpResponse& response);
    void keep_to_wait(const std::string& url);
    HttpRequest with_origin_policy(HttpRequest request) const;
    void add_policy_headers(HttpRequest& request) const;

    EventLoop& event_loop_;
    Channel channel_;
    ClientPolicy policy_;
    std::shared_ptr<ClientState> state_;
};

/// The Error for a failed response: the URL, the status or other cause, what to try, and what the site says.
Error response_error(const HttpResponse& response);

/// The Error for a source's failure at `url`, worded as "URL : message".
Error error_at(const std::string& url, const std::string& message, ErrorCode code = ErrorCode::BadResponse);

}  // namespace formsql
