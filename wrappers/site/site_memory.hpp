// SiteMemory, what a source has been seen to do that later statements rely on: how long its pages are. It is
// kept in the cache's metadata, so other processes know it too.
#pragma once

#include "cache/cache.hpp"

namespace formsql {

/// Thread-safe.
class SiteMemory {
public:
    /// `cache` may be null, and then the memory ends with the process.
    SiteMemory(const SourceRef& source, Cache* cache, Clock clock)
        : source_(source), cache_(cache), clock_(std::move(clock)) {}

    /// The most rows that a page has had within the ttl, and at `since` or later; 0 if there was none.
    int64_t longest_page(Time since = Time::min());
    void observe_page(int64_t rows);
    /// Records that a page of so many rows was not the last, which voids what was seen of longer ones.
    void observe_page_limit(int64_t rows);

private:
    /// A number, and the time that goes with it.
    struct Record {
        int64_t number = 0;
        Time time{};
    };

    Record load();
    void store(Record record);

    SourceRef source_;
    Cache* cache_;
    Clock clock_;

    Mutex mutex_;
    Record without_cache_ FORMSQL_GUARDED_BY(mutex_);
};

}  // namespace formsql
