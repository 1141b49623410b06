#include "cache/store/redis/client.hpp"

#include <algorithm>
#include <thread>

#include "base/text/strings.hpp"
#include "base/text/units.hpp"

namespace formsql {

/// The Lua files of this folder, by name.
const std::map<std::string_view, std::string_view>& redis_scripts();

namespace redis {
namespace {

constexpr Duration kRetryTimeout = std::chrono::seconds(20);
constexpr Duration kRetryPause{10};

// After a call takes longer than kSlowFailure to fail, calls fail at once with its error for kFailFastPeriod.
// The callers that queued behind it then do not each wait as long.
constexpr Duration kSlowFailure = std::chrono::seconds(4);
constexpr Duration kFailFastPeriod = std::chrono::seconds(1);

/// The node named in a reply such as "MOVED 3999 host:6381". A missing host means that of `from`.
Node redirection_in(const std::string& text, const Node& from) {
    const std::string_view target = split(text, ' ').back();
    const size_t colon = target.rfind(':');
    return {colon == 0 ? from.host : std::string(target.substr(0, colon)),
            static_cast<int>(parse_integer(target.substr(colon + 1)).value_or(0))};
}

/// Whether a refusal is temporary. Redis says "non local key" when a script deletes a key of a moving slot
/// and then uses it; our scripts are safe to run again after that.
bool is_transient(const Reply& reply) {
    return reply.kind == Reply::Kind::Refusal &&
           (has_word("TRYAGAIN CLUSTERDOWN LOADING BUSY", split(reply.text, ' ').front()) ||
            reply.text.find("non local key") != std::string::npos);
}

std::string cause_of(const Reply& refusal) {
    if (refusal.refuses_with("NOAUTH"))
        return "Redis wants a password; put it in the URL or in FORMSQL_REDIS_PASSWORD";
    if (refusal.text.find("OOM ") != std::string::npos)
        return "Redis is out of memory; lower --cache-size, or raise its maxmemory";
    if (refusal.refuses_with("NOPERM") ||
        refusal.text.find("user executing the script") != std::string::npos) {
        return fmt::format(
            "the Redis account needs ~formsql:* +@read +@write +@scripting +@connection +time, and Redis "
            "says: {}",
            abridged(refusal.text, 100));
    }
    return abridged(refusal.text, 300);
}

}  // namespace

Connection& Client::connection(const Node& node) {
    return connections_.try_emplace(node, address_, node).first->second;
}

/// The node to send a tag's calls to. For a new tag it is any node that is up, since that will redirect.
Node Client::node_for(const std::string& tag) {
    if (const auto entry = node_by_tag_.find(tag); entry != node_by_tag_.end()) return entry->second;
    for (size_t i = 0; connections_.empty(); ++i) {
        try {
            connection(known_nodes_[i]);
        } catch (const Error&) {
            if (i + 1 == known_nodes_.size()) throw;
        }
    }
    return connections_.begin()->first;
}

void Client::load(std::string_view script, const Node& node) {
    const Reply digest = connection(node).call({"SCRIPT", "LOAD", std::string(redis_scripts().at(script))});
    if (digest.kind == Reply::Kind::Refusal && !is_transient(digest))
        throw connection(node).failure(cause_of(digest));
    // After a temporary refusal, a dummy digest causes NOSCRIPT, and so another load, once the server is
    // ready.
    digests_[script] = digest.kind == Reply::Kind::Refusal ? std::string(40, '0') : digest.text;
}

Command Client::command_for(const Call& call) const {
    Command command{"EVALSHA", digests_.at(call.script), std::to_string(call.keys.size())};
    for (const std::string_view key : call.keys)
        command.push_back(fmt::format("formsql:{{{}}}:{}", call.tag, key));
    command.insert(command.end(), call.arguments.begin(), call.arguments.end());
    return command;
}

/// Sends a call again until Redis accepts it. The refusals handled here mean that the script did not run, so
/// a retry is safe.
Reply Client::retry_until_accepted(const Call& call, Node node, Reply reply) {
    const auto limit = std::chrono::steady_clock::now() + kRetryTimeout;
    for (bool asking = false; reply.kind == Reply::Kind::Refusal;
         reply = connection(node).call(command_for(call))) {
        if (std::chrono::steady_clock::now() > limit) throw connection(node).failure(cause_of(reply));
        if (reply.refuses_with("MOVED ") || reply.refuses_with("ASK ")) {
            node = redirection_in(reply.text, node);
            if (std::find(known_nodes_.begin(), known_nodes_.end(), node) == known_nodes_.end())
                known_nodes_.push_back(node);
            asking = reply.refuses_with("ASK ");
            if (!asking) node_by_tag_.insert_or_assign(call.tag, node);
        } else if (reply.refuses_with("NOSCRIPT")) {
            load(call.script, node);
        } else if (is_transient(reply)) {
            std::this_thread::sleep_for(kRetryPause);
        } else {
            throw connection(node).failure(cause_of(reply));
        }
        if (asking) connection(node).call({"ASKING"});
    }
    return reply;
}

std::vector<Reply> Client::run_all(const std::vector<Call>& calls) {
    const auto start = std::chrono::steady_clock::now();
    if (start < fail_fast_until_) std::rethrow_exception(slow_failure_);
    std::erase_if(connections_, [](const auto& open) { return open.second.is_closed(); });
    std::erase_if(node_by_tag_, [&](const auto& entry) { return !connections_.contains(entry.second); });
    try {
        std::vector<Node> nodes;
        for (const Call& call : calls) {
            nodes.push_back(node_for(call.tag));
            if (!digests_.contains(call.script)) load(call.script, nodes.back());
        }
        for (size_t i = 0; i < calls.size(); ++i) connection(nodes[i]).send(command_for(calls[i]));
        std::vector<Reply> replies;
        for (const Node& node : nodes) replies.push_back(connection(node).receive());
        for (size_t i = 0; i < calls.size(); ++i)
            replies[i] = retry_until_accepted(calls[i], nodes[i], std::move(replies[i]));
        return replies;
    } catch (...) {
        connections_.clear();  // Some connections may have unread replies.
        if (const auto now = std::chrono::steady_clock::now(); now - start > kSlowFailure) {
            slow_failure_ = std::current_exception();
            fail_fast_until_ = now + kFailFastPeriod;
        }
        throw;
    }
}

Reply Client::run(const Call& call) {
    return std::move(run_all({call}).front());
}

}  // namespace redis
}  // namespace formsql
