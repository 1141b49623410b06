#pragma once

#include <condition_variable>

#include "base/mutex.hpp"
#include "web/client/channel.hpp"
#include "web/client/request_budget.hpp"

namespace formsql {

using Step = std::function<void()>;
using Reply = std::function<void(HttpResponse)>;

/// Runs the requests of all sources and statements side by side, on kept-alive connections.
/// It has no thread of its own: one of the threads that wait in run() does the work of all, so the steps
/// of all jobs run one at a time and need no locks.
class EventLoop {
public:
    EventLoop();
    ~EventLoop();

    /// Runs `start`, and every step that follows from it. Throws the first failure, and drops the rest.
    void run(RequestBudget& budget, const Step& start);

    /// These two are for steps only.
    void send(const RequestGroupPtr& group, Channel& channel, HttpRequest request, Reply reply);
    void after(const RequestGroupPtr& group, Duration delay, Step step);

private:
    class Scheduler;
    struct Caller;

    bool wait_for_turn(Caller& caller);
    std::vector<Caller*> take_arrivals();
    void drive_until_done(const Caller& driver);

    Mutex mutex_;
    std::condition_variable_any changed_;
    std::vector<Caller*> arrivals_ FORMSQL_GUARDED_BY(mutex_);
    bool driven_ FORMSQL_GUARDED_BY(mutex_) = false;
    // It is made under the mutex, and then used by the driving thread alone, except to wake that thread.
    std::unique_ptr<Scheduler> scheduler_;
};

}  // namespace formsql
