#pragma once

#include <optional>

#include "cache/store/redis/connection.hpp"
#include "testbed/sites/sites.hpp"
#include "tests/support/process.hpp"

namespace formsql {

/// A real redis-server on loopback, which keeps nothing on disk.
class RedisServer {
public:
    explicit RedisServer(std::vector<std::string> options = {});

    void start();
    void stop() { process_.reset(); }

    int port() const { return port_; }
    std::string url() const { return "redis://127.0.0.1:" + std::to_string(port_); }

    /// Throws if it is refused.
    redis::Reply call(const redis::Command& command) const;
    std::vector<std::string> keys(const std::string& pattern) const;

    /// How many scripts it has been asked to run.
    int64_t script_calls() const;

private:
    std::vector<std::string> options_;
    ScratchFolder folder_;
    int port_ = free_port();
    std::optional<Process> process_;
};

/// Three of them that share the slots.
class RedisCluster {
public:
    RedisCluster();

    std::string url() const { return nodes_.front()->url(); }

    /// Hands the slot of a key to the next node. `meanwhile` is called while all its keys are on the old
    /// node, and again when all are on the new one, before that owns the slot.
    void move_slot_of(const std::string& key, const std::function<void()>& meanwhile);

    std::vector<std::string> keys(const std::string& pattern) const;

private:
    std::vector<std::unique_ptr<RedisServer>> nodes_;
};

}  // namespace formsql
