// Mediator, the state that all statements share: the catalog of sources, the cache and the event loop. It is
// thread-safe. Each thread runs its statements in a separate Session.

#pragma once

#include "mediator/catalog/catalog.hpp"

namespace formsql {

constexpr int64_t kDefaultCacheSize = 1'000'000'000;

struct MediatorSettings {
    /// The folder of descriptions. If empty, it is $FORMSQL_SOURCES, or else ./sources.
    std::string sources = {};
    /// The value of --cache. If empty, it is $FORMSQL_CACHE, or else a file under $XDG_CACHE_HOME.
    std::string cache = {};
    /// Whether it is an error if a folder of descriptions is named and cannot be read.
    bool needs_sources = true;
    /// Whether a cache file that is too damaged to open is emptied.
    bool discards_damage = false;
    int64_t cache_size = kDefaultCacheSize;
    std::string policy = std::string(kDefaultPolicy);
    Variables variables = process_variable;
    Clock clock = system_time;

    /// If set, it makes the replacement policy, and `policy` is ignored.
    std::function<std::unique_ptr<Policy>()> make_policy = {};

    RuleSupply rules = {};
    Warn trace = {};  ///< If set, it receives a line for each HTTP request.
};

class Mediator {
public:
    explicit Mediator(const MediatorSettings& settings);

    Catalog& catalog() { return catalog_; }

    /// The cache, or null if it is off.
    Cache* cache() const { return cache_.get(); }
    EventLoop& event_loop() { return event_loop_; }
    Time now() const { return clock_(); }

    /// Removes the cached views of a source that meet a SQL condition, or all of them. Returns how many.
    int64_t invalidate(const std::string& source, const std::optional<std::string>& condition);

private:
    Clock clock_;

    std::unique_ptr<Cache> cache_;
    EventLoop event_loop_;
    Catalog catalog_;
};

}  // namespace formsql
