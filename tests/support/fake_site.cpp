#include "tests/support/fake_site.hpp"

#include <fmt/core.h>

#include <thread>
#include <utility>

#include "testbed/sites/sites.hpp"

namespace formsql {
namespace {

// An overlap that never comes ends the hold after this long, so that the test fails and does not hang.
constexpr Duration kLongestHold = std::chrono::seconds(20);

}  // namespace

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

void FakeSite::hold_until_at_once(size_t count, size_t exempt) {
    const MutexLock lock(mutex_);
    awaited_ = count;
    exempt_ = exempt;
    released_.notify_all();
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
    wait_for_release();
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

void FakeSite::wait_for_release() {
    if (exempt_ > 0) {
        --exempt_;
        return;
    }
    released_.wait_for(mutex_, kLongestHold, [this] {
        mutex_.assume_held();
        return at_once_ >= awaited_;
    });
    awaited_ = 0;
    released_.notify_all();
}

void cut_short(ServerResponse& response) {
    // The server adds a true Content-Length, but Transfer-Encoding overrides it (RFC 9112, section 6.3). The
    // one chunk announces the whole body and holds half of it.
    response.headers.emplace_back("Transfer-Encoding", "chunked");
    response.body =
        fmt::format("{:x}\r\n{}", response.body.size(), response.body.substr(0, response.body.size() / 2));
}

}  // namespace formsql
