// A FakeSite is a web site on loopback that logs its requests, and that a test can make slow or faulty.

#pragma once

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

    /// Returns the requests that have arrived since the last call.
    std::vector<Entry> take_log();

    /// Returns the most requests that the site has had in progress at one time.
    size_t max_at_once();

private:
    ServerResponse answer(const ServerRequest& request);

    Mutex mutex_;
    HttpServer::Handler handler_ FORMSQL_GUARDED_BY(mutex_);
    Fault fault_ FORMSQL_GUARDED_BY(mutex_);
    Duration latency_ FORMSQL_GUARDED_BY(mutex_){};
    std::vector<Entry> log_ FORMSQL_GUARDED_BY(mutex_);
    size_t at_once_ FORMSQL_GUARDED_BY(mutex_) = 0;
    size_t max_at_once_ FORMSQL_GUARDED_BY(mutex_) = 0;
    HttpServer server_;
};

/// Makes a response break off half-way through its body, as that of a failing site does. The client sees the
/// break when the server closes the idle connection, which takes two seconds.
void cut_short(ServerResponse& response);

}  // namespace formsql
