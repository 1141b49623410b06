// A FakeSite is a web site on loopback that logs its requests, and that a test can make slow or faulty.

#pragma once

#include <condition_variable>

#include "base/mutex.hpp"
#include "web/client/channel.hpp"
#include "web/server/http_server.hpp"

namespace formsql {

/// It answers as the testbed's sites do until it is given another handler. All methods are thread-safe.
class FakeSite {
public:
    struct Entry {
        ServerRequest request;
        Instant at;
    };

    /// A Fault may change what the site was about to answer.
    using Fault = std::function<void(const ServerRequest&, ServerResponse&)>;

    FakeSite();

    std::string url() const { return server_.url(); }

    /// Handlers and faults run one at a time.
    void answer_with(HttpServer::Handler handler);
    void inject(Fault fault);
    void set_latency(Duration latency);

    /// Holds back all answers but the next `exempt` until `count` requests are in progress at once, so that a
    /// test of overlap does not depend on the machine's speed. A count of 0 releases them.
    void hold_until_at_once(size_t count, size_t exempt = 0);

    /// Returns the requests that have arrived since the last call.
    std::vector<Entry> take_log();

    /// Returns the most requests that the site has had in progress at one time.
    size_t max_at_once();

private:
    ServerResponse answer(const ServerRequest& request);
    void wait_for_release() FORMSQL_REQUIRES(mutex_);

    Mutex mutex_;
    HttpServer::Handler handler_ FORMSQL_GUARDED_BY(mutex_);
    Fault fault_ FORMSQL_GUARDED_BY(mutex_);
    Duration latency_ FORMSQL_GUARDED_BY(mutex_){};
    std::vector<Entry> log_ FORMSQL_GUARDED_BY(mutex_);
    size_t at_once_ FORMSQL_GUARDED_BY(mutex_) = 0;
    size_t max_at_once_ FORMSQL_GUARDED_BY(mutex_) = 0;
    size_t awaited_ FORMSQL_GUARDED_BY(mutex_) = 0;
    size_t exempt_ FORMSQL_GUARDED_BY(mutex_) = 0;
    std::condition_variable_any released_;
    HttpServer server_;
};

/// Makes a response break off half-way through its body, as that of a failing site does. The client sees the
/// break when the server closes the idle connection, which takes two seconds.
void cut_short(ServerResponse& response);

}  // namespace formsql
