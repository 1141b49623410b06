#include "proxy/pending_writes.hpp"

#include <algorithm>

namespace formsql::sparql {
namespace {

// Storing many at a time disturbs few queries.
constexpr Duration kLongestDelay{100};
constexpr size_t kMaxWaiting = 100;

constexpr Duration kWatchInterval{50};

}  // namespace

PendingWrites::PendingWrites(Warn warn)
    : warn_(std::move(warn)), thread_([this](const std::stop_token& stop) { keep_storing(stop); }) {}

PendingWrites::~PendingWrites() {
    settle();
}

int64_t PendingWrites::landings() {
    const std::lock_guard lock(mutex_);
    return landings_;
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
    Lock lock(mutex_);
    for (bool waited = false;; waited = true) {
        const auto entry = covering(slots);
        if (entry == entries_.end()) return waited;
        watch();
        if (entry->work) {
            store(*entry, lock);
        } else {
            changed_.wait_for(lock, kWatchInterval);
        }
    }
}

void PendingWrites::end(const Entry* entry) {
    entries_.remove_if([&](const Entry& own) { return &own == entry; });
    ++landings_;
    changed_.notify_all();
}

PendingWrites::Claim PendingWrites::claim(std::vector<CacheSlot> slots, std::optional<int64_t> landings) {
    const std::lock_guard lock(mutex_);
    if (landings && (landings != landings_ || covering(slots) != entries_.end())) return nullptr;
    return {&entries_.emplace_back(Entry{std::move(slots)}), [this](const Entry* entry) {
                const std::lock_guard ending(mutex_);
                end(entry);
            }};
}

void PendingWrites::store_later(Claim claim, std::function<void()> work) {
    Lock lock(mutex_);
    Entry& entry = *claim.release();
    entry.work = std::move(work);
    if (++waiting_ > kMaxWaiting) return store(entry, lock);
    changed_.notify_all();
    if (waiting_ == 1) woken_.notify_one();
}

void PendingWrites::store(Entry& entry, Lock& lock) {
    --waiting_;
    ++storing_;
    const std::function<void()> work = std::exchange(entry.work, nullptr);
    lock.unlock();
    try {
        work();
    } catch (const std::exception& error) {
        warn_(fmt::format("an answer was not cached: {}", error.what()));
    }
    lock.lock();
    --storing_;
    end(&entry);
}

void PendingWrites::settle() {
    Lock lock(mutex_);
    for (size_t left = waiting_; left > 0 && waiting_ > 0; --left)
        store(*std::find_if(entries_.begin(), entries_.end(),
                            [](const Entry& own) { return own.work != nullptr; }),
              lock);
    changed_.wait(lock, [this, enough = landings_ + static_cast<int64_t>(entries_.size())] {
        return storing_ == 0 || landings_ >= enough;
    });
}

void PendingWrites::keep_storing(const std::stop_token& stop) {
    for (Lock lock(mutex_); woken_.wait(lock, stop, [&] { return waiting_ > 0; }); lock.lock()) {
        woken_.wait_for(lock, stop, kLongestDelay, [] { return false; });
        lock.unlock();
        settle();
    }
}

}  // namespace formsql::sparql
