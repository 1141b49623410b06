#include "web/client/event_loop.hpp"

#include <curl/curl.h>

#include <algorithm>
#include <list>
#include <map>

#include "web/client/transfer.hpp"

namespace formsql {
namespace {

constexpr Duration kLongestSleep{50};  // bounds how late a job's watch is

constexpr size_t kMaxPagesUnread = 64;

Instant now() {
    return std::chrono::steady_clock::now();
}

}  // namespace

struct Network::Waiter {
    Job& job;
    const Step& start;
    std::exception_ptr failure = {};
    bool done = false;  // guarded by the mutex
};

class Network::Loop {
public:
    Loop() {
        static std::once_flag initialised;
        std::call_once(initialised, [] { curl_global_init(CURL_GLOBAL_DEFAULT); });
        multi_.reset(curl_multi_init());
        curl_multi_setopt(multi_.get(), CURLMOPT_MAXCONNECTS, 512L);
    }

    void wake() { curl_multi_wakeup(multi_.get()); }

    void admit(Waiter& waiter) {
        waiters_[&waiter.job] = &waiter;
        guarded(waiter.job, waiter.start);
    }

    void send(const TaskPtr& task, Lane& lane, HttpRequest request, Reply reply) {
        queues_[&lane].push_back({task, std::move(request), std::move(reply)});
    }

    void after(const TaskPtr& task, Duration delay, Step step) {
        timers_.emplace(now() + delay, Timer{task, std::move(step)});
    }

    /// Does what can be done now, and returns the waiters that have nothing left.
    std::vector<Waiter*> turn() {
        sleep_ = kLongestSleep;
        for (const auto& [job, waiter] : waiters_) {
            if (job->watch) guarded(*job, [job = job] { job->watch(*job); });
        }
        fire_timers();
        exchange();
        if (!answers_.empty()) deliver_one();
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
        TaskPtr task;
        HttpRequest request;
        Reply reply;
    };

    struct Sent {
        TaskPtr task;
        Lane* lane;
        std::unique_ptr<Transfer> transfer;
        Reply reply;
    };

    struct Timer {
        TaskPtr task;
        Step step;
    };

    bool is_dropped(const TaskPtr& task) const { return task->abandoned || waiters_.at(&task->job)->failure; }

    template <class Work>
    void guarded(Job& job, const Work& work) {
        std::exception_ptr& failure = waiters_.at(&job)->failure;
        try {
            if (!failure) work();
        } catch (...) {
            failure = std::current_exception();
        }
    }

    void run_step(const TaskPtr& task, const Step& step) {
        sleep_ = {};  // the step may have sent something
        guarded(task->job, [&] {
            try {
                if (!task->abandoned) step();
            } catch (const Error& error) {
                if (error.kind() != ErrorKind::Source || !task->on_failure) throw;
                task->abandoned = true;
                task->on_failure(error);
            }
        });
    }

    void fire_timers() {
        for (const Instant limit = now(); !timers_.empty() && timers_.begin()->first <= limit;) {
            const Timer timer = std::move(timers_.extract(timers_.begin()).mapped());
            run_step(timer.task, timer.step);
        }
    }

    /// One at a time, so that what a page leads to is on its way while the next is read.
    void deliver_one() {
        const Timer answer = std::move(answers_.front());
        answers_.pop_front();
        run_step(answer.task, answer.step);
    }

    void start(Lane& lane, Queued queued) {
        queued.task->job.expect(1, queued.task->source);
        ++queued.task->job.requests;
        ++queued.task->requests;
        auto transfer = std::make_unique<Transfer>(lane, std::move(queued.request));
        curl_multi_add_handle(multi_.get(), transfer->handle());
        ++lane.in_flight;
        sent_.push_back({std::move(queued.task), &lane, std::move(transfer), std::move(queued.reply)});
    }

    void start_what_is_allowed(Lane& lane, std::deque<Queued>& queue) {
        for (Duration wait{};
             wait.count() == 0 && !queue.empty() && lane.in_flight < lane.limits.concurrency;) {
            if (is_dropped(queue.front().task)) {
                queue.pop_front();
                continue;
            }
            guarded(queue.front().task->job, [&] {
                wait = lane.pace->take_turn();
                if (wait.count() > 0) return;
                Queued next = std::move(queue.front());
                queue.pop_front();
                start(lane, std::move(next));
            });
            if (wait.count() > 0) sleep_ = std::min(sleep_, wait);
        }
    }

    void release(const Sent& sent) {
        curl_multi_remove_handle(multi_.get(), sent.transfer->handle());
        --sent.lane->in_flight;
    }

    /// A connection that falls free is put to use before any page is read.
    void exchange() {
        size_t answers = 0;
        do {
            answers = answers_.size();
            for (auto& [lane, queue] : queues_) start_what_is_allowed(*lane, queue);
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
            sent->task->job.bytes += std::ssize(response->body);
            release(*sent);
            answers_.push_back(
                {sent->task, [reply = std::move(sent->reply), response] { reply(std::move(*response)); }});
            sent_.erase(sent);
        }
    }

    /// Also drops the steps of abandoned tasks and failed jobs.
    std::vector<Waiter*> take_finished() {
        std::map<Job*, Waiter*> finished = waiters_;
        const auto sift = [&](const TaskPtr& task) {
            return is_dropped(task) || (finished.erase(&task->job), false);
        };
        std::erase_if(timers_, [&](const auto& timer) { return sift(timer.second.task); });
        std::erase_if(answers_, [&](const Timer& answer) { return sift(answer.task); });
        std::erase_if(sent_, [&](const Sent& sent) { return sift(sent.task) && (release(sent), true); });
        for (auto& [lane, queue] : queues_)
            std::erase_if(queue, [&](const Queued& queued) { return sift(queued.task); });
        std::erase_if(queues_, [](const auto& entry) { return entry.second.empty(); });
        std::vector<Waiter*> waiters;
        for (const auto& [job, waiter] : finished) {
            waiters_.erase(job);
            waiters.push_back(waiter);
        }
        return waiters;
    }

    std::unique_ptr<CURLM, CURLMcode (*)(CURLM*)> multi_{nullptr, curl_multi_cleanup};
    std::map<Job*, Waiter*> waiters_;
    std::map<Lane*, std::deque<Queued>> queues_;
    std::list<Sent> sent_;
    std::deque<Timer> answers_;
    std::multimap<Instant, Timer> timers_;
    Duration sleep_{};
};

Network::Network() = default;
Network::~Network() = default;

void Network::send(const TaskPtr& task, Lane& lane, HttpRequest request, Reply reply) {
    loop_->send(task, lane, std::move(request), std::move(reply));
}

void Network::after(const TaskPtr& task, Duration delay, Step step) {
    loop_->after(task, delay, std::move(step));
}

void Network::drive_until_done(const Waiter& own) {
    for (std::vector<Waiter*> finished;; loop_->sleep()) {
        std::unique_lock lock(mutex_);
        const std::vector<Waiter*> arrivals = std::exchange(arrivals_, {});
        lock.unlock();
        for (Waiter* waiter : arrivals) loop_->admit(*waiter);
        finished = loop_->turn();
        if (finished.empty()) continue;
        lock.lock();
        for (Waiter* waiter : finished) waiter->done = true;
        driven_ = !own.done;
        changed_.notify_all();
        if (own.done) return;
    }
}

void Network::run(Job& job, const Step& start) {
    Waiter waiter{job, start};
    std::unique_lock lock(mutex_);
    if (!loop_) loop_ = std::make_unique<Loop>();  // a run that only reads the cache never starts libcurl
    arrivals_.push_back(&waiter);
    if (driven_) loop_->wake();
    changed_.wait(lock, [&] { return waiter.done || !driven_; });
    if (!waiter.done) {
        driven_ = true;
        lock.unlock();
        drive_until_done(waiter);
    }
    if (waiter.failure) std::rethrow_exception(waiter.failure);
}

}  // namespace formsql
