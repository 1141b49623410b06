#include "web/client/event_loop.hpp"

#include <curl/curl.h>

#include <algorithm>
#include <list>
#include <map>

#include "web/client/trace.hpp"
#include "web/client/transfer.hpp"

namespace formsql {
namespace {

constexpr Duration kLongestSleep{50};  // This is the longest wait between two calls of a budget's `watch`.

constexpr size_t kMaxPagesUnread = 64;

Instant now() {
    return std::chrono::steady_clock::now();
}

}  // namespace

struct EventLoop::Caller {
    RequestBudget& budget;
    const Step& start;
    std::exception_ptr failure = {};
    bool done = false;  // The loop's mutex guards this.
};

class EventLoop::Scheduler {
public:
    explicit Scheduler(Warn trace) : trace_(std::move(trace)) {
        static std::once_flag initialised;
        std::call_once(initialised, [] { curl_global_init(CURL_GLOBAL_DEFAULT); });
        multi_.reset(curl_multi_init());
        curl_multi_setopt(multi_.get(), CURLMOPT_MAXCONNECTS, 512L);
    }

    void wake() { curl_multi_wakeup(multi_.get()); }

    void admit(Caller& caller) {
        callers_[&caller.budget] = &caller;
        guarded(caller.budget, caller.start);
    }

    void send(const RequestGroupPtr& group, Channel& channel, HttpRequest request, Reply reply) {
        queues_[&channel].push_back({group, std::move(request), std::move(reply), ++requests_queued_});
    }

    void after(const RequestGroupPtr& group, Duration delay, Step step) {
        timers_.emplace(now() + delay, Timer{group, std::move(step)});
    }

    /// Does the work that is ready, and returns the callers that have none left.
    std::vector<Caller*> run_once() {
        sleep_ = kLongestSleep;
        for (const auto& [budget, caller] : callers_) {
            if (budget->watch) guarded(*budget, [budget = budget] { budget->watch(*budget); });
        }
        fire_timers();
        send_and_receive();
        if (!answers_.empty()) deliver_one();
        drop_abandoned();
        return take_finished();
    }

    void sleep() {
        if (!timers_.empty())
            sleep_ = std::min(sleep_, std::chrono::ceil<Duration>(timers_.begin()->first - now()));
        if (sleep_.count() > 0)
            curl_multi_poll(multi_.get(), nullptr, 0, static_cast<int>(sleep_.count()), nullptr);
    }

private:
    struct Queued {
        RequestGroupPtr group;
        HttpRequest request;
        Reply reply;
        int64_t number;
    };

    struct Sent {
        RequestGroupPtr group;
        Channel* channel;
        std::unique_ptr<Transfer> transfer;
        Reply reply;
        Instant started = now();
    };

    struct Timer {
        RequestGroupPtr group;
        Step step;
        bool must_run = false;
    };

    bool is_dropped(const RequestGroupPtr& group) const {
        return group->abandoned || callers_.at(&group->budget)->failure;
    }

    template <class Work>
    void guarded(RequestBudget& budget, const Work& work) {
        std::exception_ptr& failure = callers_.at(&budget)->failure;
        try {
            if (!failure) work();
        } catch (...) {
            failure = std::current_exception();
        }
    }

    void run_step(const RequestGroupPtr& group, const Step& step) {
        sleep_ = {};  // The step may queue a request, so the loop must not sleep.
        guarded(group->budget, [&] {
            try {
                if (!group->abandoned) step();
            } catch (const Error& error) {
                if (error.kind() != ErrorKind::Source) throw;
                fail(*group, error);
            }
        });
    }

    /// A source's error may quote a URL or a page. All such errors pass through here, so this hides the
    /// secrets.
    static void fail(RequestGroup& group, const Error& error) {
        const Error shown = group.secrets != nullptr ? group.secrets->hide(error) : error;
        if (!group.on_failure) throw Error(shown);
        group.abandoned = true;
        group.on_failure(shown);
    }

    void fire_timers() {
        for (const Instant limit = now(); !timers_.empty() && timers_.begin()->first <= limit;) {
            const Timer timer = std::move(timers_.extract(timers_.begin()).mapped());
            run_step(timer.group, timer.step);
        }
    }

    /// Delivers one response only, so that the requests it leads to are sent before the next page is parsed.
    void deliver_one() {
        const Timer answer = std::move(answers_.front());
        answers_.pop_front();
        if (!answer.must_run || !is_dropped(answer.group)) return run_step(answer.group, answer.step);
        sleep_ = {};
        try {
            answer.step();
        } catch (const Error& error) {
            // Nobody waits for the site's answer any more, but a failure to keep it must be told.
            if (error.kind() == ErrorKind::Local)
                callers_.at(&answer.group->budget)->failure = std::current_exception();
        }
    }

    void withdraw(Queued queued) {
        answers_.push_back(
            {std::move(queued.group), [reply = std::move(queued.reply), url = queued.request.url] {
                 reply({.url = url, .is_withdrawn = true});
             }});
    }

    void start(Channel& channel, Queued queued) {
        queued.group->budget.expect(1, queued.group->source);
        ++queued.group->budget.requests;
        ++queued.group->requests;
        auto transfer = std::make_unique<Transfer>(channel, std::move(queued.request));
        curl_multi_add_handle(multi_.get(), transfer->handle());
        channel.take_slot();
        sent_.push_back({std::move(queued.group), &channel, std::move(transfer), std::move(queued.reply)});
    }

    /// Starts, drops or withdraws the first request of a queue. Returns false if it has to wait.
    bool advance(Channel& channel, std::deque<Queued>& queue) {
        if (is_dropped(queue.front().group)) {
            queue.pop_front();
            return true;
        }
        if (const auto& is_outdated = queue.front().request.is_outdated; is_outdated && is_outdated()) {
            withdraw(std::move(queue.front()));
            queue.pop_front();
            return true;
        }
        if (!channel.has_free_slot()) return false;
        Duration wait{};
        guarded(queue.front().group->budget, [&] {
            wait = channel.rate_limiter->try_acquire();
            if (wait.count() > 0) return;
            Queued next = std::move(queue.front());
            queue.pop_front();
            start(channel, std::move(next));
        });
        if (wait.count() > 0) sleep_ = std::min(sleep_, wait);
        return wait.count() == 0;
    }

    /// The oldest request goes first, so that no channel keeps a limit that it shares to itself.
    void start_what_is_allowed() {
        std::map<int64_t, Channel*> by_age;
        for (const auto& [channel, queue] : queues_) {
            if (!queue.empty()) by_age.emplace(queue.front().number, channel);
        }
        while (!by_age.empty()) {
            Channel* channel = by_age.extract(by_age.begin()).mapped();
            std::deque<Queued>& queue = queues_.at(channel);
            if (advance(*channel, queue) && !queue.empty()) by_age.emplace(queue.front().number, channel);
        }
    }

    void release(const Sent& sent) {
        curl_multi_remove_handle(multi_.get(), sent.transfer->handle());
        sent.channel->release_slot();
    }

    /// Starts requests and collects responses, so that a connection that becomes free is reused before any
    /// page is parsed.
    void send_and_receive() {
        size_t answers = 0;
        do {
            answers = answers_.size();
            start_what_is_allowed();
            collect_answers();
        } while (answers_.size() > answers && answers_.size() < kMaxPagesUnread);
    }

    void collect_answers() {
        int count = 0;
        curl_multi_perform(multi_.get(), &count);
        while (const CURLMsg* message = curl_multi_info_read(multi_.get(), &count)) {
            const auto sent = std::find_if(sent_.begin(), sent_.end(), [&](const Sent& s) {
                return s.transfer->handle() == message->easy_handle;
            });
            auto response = std::make_shared<HttpResponse>(sent->transfer->finish(message->data.result));
            sent->group->budget.bytes += std::ssize(response->body);
            if (trace_) {
                trace_(trace_line(*sent->group, sent->transfer->request(), *response,
                                  std::chrono::ceil<Duration>(now() - sent->started)));
            }
            release(*sent);
            answers_.push_back({sent->group,
                                [reply = std::move(sent->reply), response] { reply(std::move(*response)); },
                                sent->transfer->request().must_finish});
            sent_.erase(sent);
        }
    }

    /// Drops the steps and requests of abandoned groups and of failed callers.
    void drop_abandoned() {
        std::erase_if(timers_, [&](const auto& timer) { return is_dropped(timer.second.group); });
        std::erase_if(answers_,
                      [&](const Timer& answer) { return is_dropped(answer.group) && !answer.must_run; });
        const auto is_unwanted = [&](const Sent& sent) {
            return is_dropped(sent.group) && !sent.transfer->request().must_finish;
        };
        for (const Sent& sent : sent_) {
            if (is_unwanted(sent)) release(sent);
        }
        std::erase_if(sent_, is_unwanted);
        for (auto& [channel, queue] : queues_)
            std::erase_if(queue, [&](const Queued& queued) { return is_dropped(queued.group); });
        std::erase_if(queues_, [](const auto& entry) { return entry.second.empty(); });
    }

    /// Removes and returns the callers that have no step or request left.
    std::vector<Caller*> take_finished() {
        std::map<RequestBudget*, Caller*> finished = callers_;
        for (const auto& [time, timer] : timers_) finished.erase(&timer.group->budget);
        for (const Timer& answer : answers_) finished.erase(&answer.group->budget);
        for (const Sent& sent : sent_) finished.erase(&sent.group->budget);
        for (const auto& [channel, queue] : queues_) {
            for (const Queued& queued : queue) finished.erase(&queued.group->budget);
        }

        std::vector<Caller*> callers;
        for (const auto& [budget, caller] : finished) {
            callers_.erase(budget);
            callers.push_back(caller);
        }
        return callers;
    }

    Warn trace_;
    std::unique_ptr<CURLM, CURLMcode (*)(CURLM*)> multi_{nullptr, curl_multi_cleanup};
    std::map<RequestBudget*, Caller*> callers_;
    std::map<Channel*, std::deque<Queued>> queues_;
    int64_t requests_queued_ = 0;
    std::list<Sent> sent_;
    std::deque<Timer> answers_;
    std::multimap<Instant, Timer> timers_;
    Duration sleep_{};
};

EventLoop::EventLoop(Warn trace) : trace_(std::move(trace)) {}
EventLoop::~EventLoop() = default;

void EventLoop::send(const RequestGroupPtr& group, Channel& channel, HttpRequest request, Reply reply) {
    scheduler_->send(group, channel, std::move(request), std::move(reply));
}

void EventLoop::after(const RequestGroupPtr& group, Duration delay, Step step) {
    scheduler_->after(group, delay, std::move(step));
}

std::vector<EventLoop::Caller*> EventLoop::take_arrivals() {
    const MutexLock lock(mutex_);
    std::vector<Caller*> taken;
    taken.swap(arrivals_);
    return taken;
}

void EventLoop::drive_until_done(const Caller& driver) {
    for (;; scheduler_->sleep()) {
        for (Caller* caller : take_arrivals()) scheduler_->admit(*caller);
        const std::vector<Caller*> finished = scheduler_->run_once();
        if (finished.empty()) continue;

        const MutexLock lock(mutex_);
        for (Caller* caller : finished) caller->done = true;
        driven_ = !driver.done;
        changed_.notify_all();
        if (driver.done) return;
    }
}

/// Returns true if the calling thread is to drive the loop, and false if another thread has done its work.
bool EventLoop::wait_to_drive(Caller& caller) {
    const MutexLock lock(mutex_);
    // The scheduler is made late, so that a program which only reads the cache never starts libcurl.
    if (!scheduler_) scheduler_ = std::make_unique<Scheduler>(trace_);
    arrivals_.push_back(&caller);
    if (driven_) scheduler_->wake();
    while (driven_ && !caller.done) changed_.wait(mutex_);
    if (caller.done) return false;
    driven_ = true;
    return true;
}

void EventLoop::run(RequestBudget& budget, const Step& start) {
    Caller caller{budget, start};
    if (wait_to_drive(caller)) drive_until_done(caller);
    if (caller.failure) std::rethrow_exception(caller.failure);
}

}  // namespace formsql
