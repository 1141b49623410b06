// RedisServer and RedisCluster run real Redis servers on loopback for the length of a test.

#pragma once

#include <optional>

#include "cache/store/redis/connection.hpp"
#include "testbed/sites/sites.hpp"
#include "tests/support/process.hpp"

namespace formsql {

/// A RedisServer is one redis-server. It keeps nothing on disk, so it is empty after stop() and start().
class RedisServer {
public:
    explicit RedisServer(std::vector<std::string> options = {});

    void start();
    void stop() { process_.reset(); }

    int port() const { return port_; }
    std::string url() const { return "redis://127.0.0.1:" + std::to_string(port_); }

    /// Sends one command, and throws if Redis refuses it.
    redis::Reply call(const redis::Command& command) const;
    std::vector<std::string> keys(const std::string& pattern) const;

    /// Returns how many scripts the server has been asked to run.
    int64_t script_calls() const;

private:
    std::vector<std::string> options_;
    ScratchFolder folder_;
    int port_ = free_port();
    std::optional<Process> process_;
};

/// A RedisCluster is three servers, each with a third of the hash slots.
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
