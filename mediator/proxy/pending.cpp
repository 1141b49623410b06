#include "mediator/proxy/pending.hpp"

#include <algorithm>

namespace formsql::sparql {
namespace {

constexpr Duration kLongestDelay{10};
constexpr size_t kMostWaitingWork = 64;

}  // namespace

Pending::Pending(Warn warn) : warn_(std::move(warn)), thread_([this] { keep_storing(); }) {}

Pending::~Pending() {
    if (const std::lock_guard lock(mutex_); !std::exchange(ending_, true)) woken_.notify_one();
    thread_.join();
}

int64_t Pending::landings() {
    const std::lock_guard lock(mutex_);
    return landings_;
}

bool Pending::covers(const std::vector<Place>& places) const {
    const auto contains = [](const Place& held, const Place& wanted) {
        return held.table->source().id == wanted.table->source().id && held.region.contains(wanted.region);
    };
    return std::any_of(claims_.begin(), claims_.end(), [&](const std::vector<Place>& held) {
        return std::find_first_of(held.begin(), held.end(), places.begin(), places.end(), contains) !=
               held.end();
    });
}

bool Pending::wait_for(const std::vector<Place>& places, const std::function<void()>& watch) {
    std::unique_lock lock(mutex_);
    bool waited = false;
    for (; covers(places); waited = true) {
        watch();
        hurried_ = true;
        woken_.notify_one();
        landed_.wait_for(lock, kLongestDelay);
    }
    return waited;
}

Pending::Claim Pending::claim(std::vector<Place> places, std::optional<int64_t> landings) {
    const std::lock_guard lock(mutex_);
    if (landings && (landings != landings_ || covers(places))) return nullptr;
    const auto own = claims_.insert(claims_.end(), std::move(places));
    return {this, [this, own](const void* /*pending*/) {
                const std::lock_guard ending(mutex_);
                claims_.erase(own);
                ++landings_;
                landed_.notify_all();
            }};
}

void Pending::store_later(Claim claim, std::function<void()> work) {
    std::unique_lock lock(mutex_);
    landed_.wait(lock, [&] { return work_.size() < kMostWaitingWork; });
    work_.emplace_back(std::move(claim), std::move(work));
    ++works_taken_;
    if (work_.size() == 1) woken_.notify_one();
}

void Pending::hurry() {
    const std::lock_guard lock(mutex_);
    if ((hurried_ = !work_.empty())) woken_.notify_one();
}

void Pending::settle() {
    hurry();
    std::unique_lock lock(mutex_);
    landed_.wait(lock, [this, taken = works_taken_] { return works_done_ >= taken; });
}

void Pending::keep_storing() {
    for (std::unique_lock lock(mutex_);
         woken_.wait(lock, [&] { return ending_ || !work_.empty(); }), !work_.empty(); lock.lock()) {
        woken_.wait_for(lock, kLongestDelay, [&] { return ending_ || hurried_; });
        hurried_ = false;
        auto batch = std::exchange(work_, {});
        lock.unlock();
        for (; !batch.empty(); batch.pop_front()) {
            try {
                batch.front().second();
            } catch (const std::exception& error) {
                warn_(fmt::format("an answer was not cached: {}", error.what()));
            }
            const std::lock_guard counting(mutex_);
            ++works_done_;  // the end of its claim tells those who wait
        }
    }
}

}  // namespace formsql::sparql
