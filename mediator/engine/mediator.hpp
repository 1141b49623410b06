#pragma once

#include "mediator/catalog/catalog.hpp"

namespace formsql {

constexpr int64_t kDefaultCacheSize = 1'000'000'000;

struct MediatorSettings {
    std::string sources = {};  ///< empty: $FORMSQL_SOURCES, else ./sources
    std::string cache = {};    ///< as --cache; empty: $FORMSQL_CACHE, else under $XDG_CACHE_HOME
    bool needs_sources = true;
    int64_t cache_size = kDefaultCacheSize;
    std::string policy = std::string(kDefaultPolicy);
    Variables variables = process_variable;
    Clock clock = system_time;

    /// In place of the one that `policy` names.
    std::function<std::unique_ptr<Policy>()> make_policy = {};

    RuleSupply rules = {};
};

/// What all statements share: the sources, the cache and the network. Thread-safe; each thread runs
/// statements in a Session of its own.
class Mediator {
public:
    explicit Mediator(const MediatorSettings& settings);

    Catalog& catalog() { return catalog_; }

    /// Null with the cache off.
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
