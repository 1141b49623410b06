// Connection, an authenticated connection to one Redis server, and Reply, what the server answers. Its
// failures are local Errors, after which the connection cannot be used again.
#pragma once

#include <memory>
#include <vector>

#include "base/error.hpp"
#include "cache/store/redis/address.hpp"

struct redisContext;

namespace formsql::redis {

using Command = std::vector<std::string>;

struct Reply {
    enum class Kind : uint8_t { Nil, Number, Text, List, Refusal };

    Kind kind = Kind::Nil;
    int64_t number = 0;
    std::string text = {};
    std::vector<Reply> items = {};

    bool is_nil() const { return kind == Kind::Nil; }
    bool refuses_with(std::string_view word) const { return kind == Kind::Refusal && text.starts_with(word); }
};

class Connection {
public:
    Connection(const Address& address, const Node& node);

    /// Whether the server has closed the connection since the last reply.
    bool is_closed() const;

    /// Queues a command, which the next receive() sends. Call receive() once for each command.
    void send(const Command& command);
    Reply receive();
    Reply call(const Command& command);

    /// An Error that names the server.
    Error failure(std::string_view cause) const;

private:
    void authenticate(const Address& address);

    std::string label_;
    std::unique_ptr<redisContext, void (*)(redisContext*)> context_;
    std::string unsent_;
};

}  // namespace formsql::redis
