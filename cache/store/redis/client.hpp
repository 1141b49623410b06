// Client, which runs this folder's Lua scripts on a Redis server or cluster. It follows redirections, retries
// while a hash slot is moving, and reconnects after a failure. It is not thread-safe. Its failures are local
// Errors.
#pragma once

#include <chrono>
#include <map>

#include "cache/store/redis/connection.hpp"

namespace formsql::redis {

/// One call of a Lua script. All of its keys share a hash tag, so they lie on one node of a cluster.
struct Call {
    std::string_view script;
    std::string tag;
    std::vector<std::string_view> keys;  ///< The keys, each without its prefix "formsql:{TAG}:".
    Command arguments;
};

class Client {
public:
    explicit Client(Address address) : address_(std::move(address)), known_nodes_{address_.node} {}

    Reply run(const Call& call);

    /// Runs the calls as a pipeline: it sends them all before it reads any reply.
    std::vector<Reply> run_all(const std::vector<Call>& calls);

private:
    Node node_for(const std::string& tag);
    Connection& connection(const Node& node);
    void load(std::string_view script, const Node& node);
    Command command_for(const Call& call) const;
    Reply retry_until_accepted(const Call& call, Node node, Reply reply);

    Address address_;
    std::exception_ptr slow_failure_;  // The last failure that took longer than kSlowFailure.
    std::chrono::steady_clock::time_point fail_fast_until_;
    std::vector<Node> known_nodes_;
    std::map<Node, Connection> connections_;
    std::map<std::string, Node> node_by_tag_;          // The node of each tag, as learnt from redirections.
    std::map<std::string_view, std::string> digests_;  // The SHA-1 digest of each loaded script.
};

}  // namespace formsql::redis
