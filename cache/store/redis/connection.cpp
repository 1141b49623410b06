// This is the only file that uses hiredis.

#include "cache/store/redis/connection.hpp"
#include "base/system.hpp"

#include <hiredis/hiredis.h>
#include <poll.h>
#include <sys/socket.h>

namespace formsql::redis {
namespace {

constexpr timeval kConnectTimeout{5, 0};
constexpr timeval kReplyTimeout{30, 0};

Reply reply_from(const redisReply& raw) {
    switch (raw.type) {
        case REDIS_REPLY_NIL: return {};
        case REDIS_REPLY_INTEGER: return {Reply::Kind::Number, raw.integer};
        case REDIS_REPLY_ARRAY: break;
        default:
            return {raw.type == REDIS_REPLY_ERROR ? Reply::Kind::Refusal : Reply::Kind::Text,
                    0,
                    {raw.str, raw.len}};
    }
    Reply list{Reply::Kind::List};
    list.items.reserve(raw.elements);
    for (size_t i = 0; i < raw.elements; ++i) list.items.push_back(reply_from(*raw.element[i]));
    return list;
}

}  // namespace

Connection::Connection(const Address& address, const Node& node)
    : label_("redis://" + node.text()),
      context_(redisConnectWithTimeout(node.host.c_str(), node.port, kConnectTimeout), redisFree) {
    if (!context_) throw std::bad_alloc();
    if (context_->err != 0)
        throw failure(fmt::format("{}; start Redis, or name another cache with --cache", context_->errstr));
    redisSetTimeout(context_.get(), kReplyTimeout);
    redisEnableKeepAlive(context_.get());
    if (!address.password.empty()) authenticate(address);
    if (address.database == 0) return;
    if (const Reply reply = call({"SELECT", std::to_string(address.database)});
        reply.kind == Reply::Kind::Refusal)
        throw failure(reply.text);
}

void Connection::authenticate(const Address& address) {
    const Reply reply = call(address.user.empty() ? Command{"AUTH", address.password}
                                                  : Command{"AUTH", address.user, address.password});
    if (reply.kind != Reply::Kind::Refusal) return;
    // Redis sends these two as soon as a client connects. Any other reply may quote the password.
    const bool is_turned_away =
        reply.refuses_with("ERR max number of clients") || reply.refuses_with("DENIED ");
    throw failure(is_turned_away ? reply.text : "Redis refuses the user or the password");
}

Error Connection::failure(std::string_view cause) const {
    return make_error(ErrorCode::Cache, "the cache {}: {}", label_, cause);
}

bool Connection::is_closed() const {
    pollfd socket{context_->fd, POLLIN, 0};
    return poll(&socket, 1, 0) > 0;
}

void Connection::send(const Command& command) {
    std::vector<const char*> words;
    std::vector<size_t> sizes;
    for (const std::string& word : command) {
        words.push_back(word.data());
        sizes.push_back(word.size());
    }
    char* bytes = nullptr;
    const auto size =
        redisFormatCommandArgv(&bytes, static_cast<int>(words.size()), words.data(), sizes.data());
    const std::unique_ptr<char, void (*)(char*)> owner(bytes, redisFreeCommand);
    if (size < 0) throw failure("a view is too large for Redis");
    unsent_.append(bytes, static_cast<size_t>(size));
}

Reply Connection::receive() {
    // Send the bytes directly: hiredis's own write can raise SIGPIPE, which would kill a host program.
    const std::string bytes = std::exchange(unsent_, {});
    for (std::string_view rest = bytes; !rest.empty();) {
        const ssize_t sent = ::send(context_->fd, rest.data(), rest.size(), MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            throw failure(fmt::format("the connection to Redis was lost: {}", errno_text()));
        rest.remove_prefix(static_cast<size_t>(std::max<ssize_t>(sent, 0)));
    }
    void* raw = nullptr;
    if (redisGetReply(context_.get(), &raw) != REDIS_OK) {
        const bool timed_out = context_->err == REDIS_ERR_IO && errno == EAGAIN;
        throw failure(timed_out ? fmt::format("Redis has not answered for {} s", kReplyTimeout.tv_sec)
                                : fmt::format("the connection to Redis was lost: {}", context_->errstr));
    }
    const std::unique_ptr<void, void (*)(void*)> owner(raw, freeReplyObject);
    return reply_from(*static_cast<const redisReply*>(raw));
}

Reply Connection::call(const Command& command) {
    send(command);
    return receive();
}

}  // namespace formsql::redis
