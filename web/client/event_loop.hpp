// EventLoop, which runs the HTTP requests of all sources and statements concurrently, on kept-alive
// connections. It has no thread of its own: one of the threads that wait in run() drives the loop for all of
// them. So the callbacks ("steps") of all statements run one at a time and need no locks.
#pragma once

#include <condition_variable>

#include "base/mutex.hpp"
#include "web/client/channel.hpp"
#include "web/client/request_budget.hpp"

namespace formsql {

using Step = std::function<void()>;
using Reply = std::function<void(HttpResponse)>;

class EventLoop {
public:
    /// `trace`, if it is set, receives a line for each request that ends.
    explicit EventLoop(Warn trace = {});
    ~EventLoop();

    /// Runs `start` and every step that follows from it. On the first failure, it drops the remaining steps
    /// and throws.
    void run(RequestBudget& budget, const Step& start);

    /// Queues a request, whose response goes to `reply`. Not locked: call it only from a step.
    void send(const RequestGroupPtr& group, Channel& channel, HttpRequest request, Reply reply);
    /// Runs `step` after `delay`. Not locked: call it only from a step.
    void after(const RequestGroupPtr& group, Duration delay, Step step);

private:
    class Scheduler;
    struct Caller;

    bool wait_to_drive(Caller& caller);
    std::vector<Caller*> take_arrivals();
    void drive_until_done(const Caller& driver);

    const Warn trace_;
    Mutex mutex_;
    std::condition_variable_any changed_;
    std::vector<Caller*> arrivals_ FORMSQL_GUARDED_BY(mutex_);
    bool driven_ FORMSQL_GUARDED_BY(mutex_) = false;
    // The scheduler is created under the mutex. After that only the driving thread uses it, except for
    // wake().
    std::unique_ptr<Scheduler> scheduler_;
};

}  // namespace formsql
