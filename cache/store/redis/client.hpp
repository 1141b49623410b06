#pragma once

#include <chrono>
#include <map>

#include "cache/store/redis/connection.hpp"

namespace formsql::redis {

/// One call of a Lua script in this folder. All of its keys share a hash tag, and so a cluster's node.
struct Call {
    std::string_view script;
    std::string tag;
    std::vector<std::string_view> keys;  ///< each is "formsql:{TAG}:" and this
    Command arguments;
};

/// Runs scripts on a Redis server or cluster. It follows redirections, waits out a slot that is moving, and
/// connects again after a failure. Not thread-safe. Failures are local Errors.
class Client {
public:
    explicit Client(Address address) : address_(std::move(address)), known_nodes_{address_.node} {}

    Reply run(const Call& call);

    /// Sends all before it reads any reply.
    std::vector<Reply> run_all(const std::vector<Call>& calls);

private:
    Node node_for(const std::string& tag);
    Connection& connection(const Node& node);
    void load(std::string_view script, const Node& node);
    Command command_for(const Call& call) const;
    Reply settle(const Call& call, Node node, Reply reply);

    Address address_;
    std::exception_ptr stall_;  // the last failure that was long in coming
    std::chrono::steady_clock::time_point stalled_until_;
    std::vector<Node> known_nodes_;
    std::map<Node, Connection> connections_;
    std::map<std::string, Node> homes_;                // by tag, as redirections have taught
    std::map<std::string_view, std::string> digests_;  // by script
};

}  // namespace formsql::redis
