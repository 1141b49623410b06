#include "tests/support/fake_site.hpp"

#include <fmt/core.h>

#include <thread>
#include <utility>

#include "testbed/sites/sites.hpp"

namespace formsql {

FakeSite::FakeSite()
    : handler_(answer_as_sites),
      server_({}, [this](const ServerRequest& request) { return answer(request); }) {}

void FakeSite::answer_with(HttpServer::Handler handler) {
    const MutexLock lock(mutex_);
    handler_ = std::move(handler);
}

void FakeSite::inject(Fault fault) {
    const MutexLock lock(mutex_);
    fault_ = std::move(fault);
}

void FakeSite::set_latency(Duration latency) {
    const MutexLock lock(mutex_);
    latency_ = latency;
}

std::vector<FakeSite::Entry> FakeSite::take_log() {
    const MutexLock lock(mutex_);
    return std::exchange(log_, {});
}

size_t FakeSite::max_at_once() {
    const MutexLock lock(mutex_);
    return max_at_once_;
}

ServerResponse FakeSite::answer(const ServerRequest& request) {
    const MutexLock lock(mutex_);
    log_.push_back({request, std::chrono::steady_clock::now()});
    max_at_once_ = std::max(max_at_once_, ++at_once_);
    const Duration latency = latency_;
    {
        const MutexUnlock unlock(mutex_);
        std::this_thread::sleep_for(latency);
    }
    --at_once_;
    ServerResponse response = handler_(request);
    if (fault_) fault_(request, response);
    return response;
}

void cut_short(ServerResponse& response) {
    // The server adds a true Content-Length, but Transfer-Encoding overrides it (RFC 9112, section 6.3). The
    // one chunk announces the whole body and holds half of it.
    response.headers.emplace_back("Transfer-Encoding", "chunked");
    response.body =
        fmt::format("{:x}\r\n{}", response.body.size(), response.body.substr(0, response.body.size() / 2));
}

}  // namespace formsql
