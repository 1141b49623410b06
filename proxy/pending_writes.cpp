#include "proxy/pending_writes.hpp"

#include <algorithm>

namespace formsql::sparql {
namespace {

// Answers are stored in batches, which disturbs fewer queries.
constexpr Duration kLongestDelay{100};
constexpr size_t kMaxWaiting = 100;

constexpr Duration kWatchInterval{50};

}  // namespace

PendingWrites::PendingWrites(Warn warn)
    : warn_(std::move(warn)), thread_([this](const std::stop_token& stop) { keep_storing(stop); }) {}

PendingWrites::~PendingWrites() {
    flush();
}

int64_t PendingWrites::claims_ended() {
    const MutexLock lock(mutex_);
    return claims_ended_;
}

std::list<PendingWrites::Entry>::iterator PendingWrites::covering(const std::vector<CacheSlot>& slots) {
    const auto contains = [](const CacheSlot& held, const CacheSlot& wanted) {
        return held.table->source().id == wanted.table->source().id && held.region.contains(wanted.region);
    };
    return std::find_if(entries_.begin(), entries_.end(), [&](const Entry& entry) {
        return std::find_first_of(entry.slots.begin(), entry.slots.end(), slots.begin(), slots.end(),
                                  contains) != entry.slots.end();
    });
}

bool PendingWrites::wait_for(const std::vector<CacheSlot>& slots, const std::function<void()>& watch) {
    const MutexLock lock(mutex_);
    for (bool waited = false;; waited = true) {
        const auto entry = covering(slots);
        if (entry == entries_.end()) return waited;
        watch();
        if (entry->work) {
            store(*entry);
        } else {
            changed_.wait_for(mutex_, kWatchInterval);
        }
    }
}

void PendingWrites::end(const Entry* entry) {
    entries_.remove_if([&](const Entry& candidate) { return &candidate == entry; });
    ++claims_ended_;
    changed_.notify_all();
}

PendingWrites::Claim PendingWrites::claim(std::vector<CacheSlot> slots, std::optional<int64_t> claims_ended) {
    const MutexLock lock(mutex_);
    if (claims_ended && (claims_ended != claims_ended_ || covering(slots) != entries_.end())) return nullptr;
    return {&entries_.emplace_back(Entry{std::move(slots)}), [this](const Entry* entry) {
                const MutexLock ending(mutex_);
                end(entry);
            }};
}

void PendingWrites::store_later(Claim claim, std::function<void()> work) {
    const MutexLock lock(mutex_);
    Entry& entry = *claim.release();
    entry.work = std::move(work);
    ++waiting_;
    if (waiting_ > kMaxWaiting) return store(entry);
    changed_.notify_all();
    if (waiting_ == 1) woken_.notify_one();
}

/// Releases the mutex while it does the entry's work.
void PendingWrites::store(Entry& entry) {
    --waiting_;
    ++storing_;
    const std::function<void()> work = std::exchange(entry.work, nullptr);
    try {
        const MutexUnlock unlock(mutex_);
        work();
    } catch (const std::exception& error) {
        warn_(fmt::format("an answer was not cached: {}", error.what()));
    }
    --storing_;
    end(&entry);
}

void PendingWrites::flush() {
    const MutexLock lock(mutex_);
    const auto has_work = [](const Entry& entry) { return entry.work != nullptr; };
    for (size_t left = waiting_; left > 0 && waiting_ > 0; --left)
        store(*std::find_if(entries_.begin(), entries_.end(), has_work));
    // Other threads may be storing too. The bound keeps a steady stream of new work from holding us here.
    const int64_t enough = claims_ended_ + static_cast<int64_t>(entries_.size());
    while (storing_ > 0 && claims_ended_ < enough) changed_.wait(mutex_);
}

/// Waits for work, and then a little longer so that more can gather. Returns false when the thread is to
/// stop.
bool PendingWrites::wait_for_work(const std::stop_token& stop) {
    const MutexLock lock(mutex_);
    const auto has_work = [this] {
        mutex_.assume_held();
        return waiting_ > 0;
    };
    if (!woken_.wait(mutex_, stop, has_work)) return false;
    woken_.wait_for(mutex_, stop, kLongestDelay, [] { return false; });
    return true;
}

void PendingWrites::keep_storing(const std::stop_token& stop) {
    while (wait_for_work(stop)) flush();
}

}  // namespace formsql::sparql
