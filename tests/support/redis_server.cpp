#include "tests/support/redis_server.hpp"

#include "base/text/regex.hpp"
#include "base/text/strings.hpp"

namespace formsql {

RedisServer::RedisServer(std::vector<std::string> options) : options_(std::move(options)) {
    options_.insert(options_.begin(),
                    {"redis-server", "--bind", "127.0.0.1", "--port", std::to_string(port_), "--save", ""});
    start();
}

void RedisServer::start() {
    process_.emplace(options_, folder_.path());
    wait_until("redis-server", [&] { return is_listening(port_); });
}

redis::Reply RedisServer::call(const redis::Command& command) const {
    redis::Reply reply = redis::Connection({}, {"127.0.0.1", port_}).call(command);
    if (reply.kind == redis::Reply::Kind::Refusal)
        throw local_error("{}: {}", join(command, " "), reply.text);
    return reply;
}

std::vector<std::string> RedisServer::keys(const std::string& pattern) const {
    std::vector<std::string> names;
    for (const redis::Reply& key : call({"KEYS", pattern}).items) names.push_back(key.text);
    std::sort(names.begin(), names.end());
    return names;
}

int64_t RedisServer::script_calls() const {
    return std::stoll(
        Regex(R"(cmdstat_evalsha:calls=(\d+))").find(call({"INFO", "commandstats"}).text).value_or("0"));
}

RedisCluster::RedisCluster() {
    for (int i = 0; i < 3; ++i) {
        const std::string bus = std::to_string(free_port());
        const RedisServer& node = *nodes_.emplace_back(std::make_unique<RedisServer>(
            std::vector<std::string>{"--cluster-enabled", "yes", "--cluster-port", bus}));
        node.call({"CLUSTER", "SET-CONFIG-EPOCH", std::to_string(i + 1)});
        node.call({"CLUSTER", "ADDSLOTSRANGE", std::to_string(i * 16384 / 3),
                   std::to_string((i + 1) * 16384 / 3 - 1)});
        for (size_t earlier = 0; earlier + 1 < nodes_.size(); ++earlier)
            nodes_[earlier]->call({"CLUSTER", "MEET", "127.0.0.1", std::to_string(node.port()), bus});
    }
    for (const auto& node : nodes_)
        wait_until("the cluster", [&] {
            return node->call({"CLUSTER", "INFO"}).text.find("cluster_state:ok") != std::string::npos;
        });
}

std::vector<std::string> RedisCluster::keys(const std::string& pattern) const {
    std::vector<std::string> names;
    for (const auto& node : nodes_) {
        for (std::string& name : node->keys(pattern)) names.push_back(std::move(name));
    }
    return names;
}

void RedisCluster::move_slot_of(const std::string& key, const std::function<void()>& meanwhile) {
    const std::string slot = std::to_string(nodes_.front()->call({"CLUSTER", "KEYSLOT", key}).number);
    size_t owner = 0;
    while (nodes_.at(owner)->call({"CLUSTER", "COUNTKEYSINSLOT", slot}).number == 0) ++owner;
    const RedisServer& from = *nodes_[owner];
    const RedisServer& to = *nodes_[(owner + 1) % nodes_.size()];
    const std::string target = to.call({"CLUSTER", "MYID"}).text;
    to.call({"CLUSTER", "SETSLOT", slot, "IMPORTING", from.call({"CLUSTER", "MYID"}).text});
    from.call({"CLUSTER", "SETSLOT", slot, "MIGRATING", target});
    meanwhile();
    for (redis::Reply left; !(left = from.call({"CLUSTER", "GETKEYSINSLOT", slot, "1"})).items.empty();)
        from.call({"MIGRATE", "127.0.0.1", std::to_string(to.port()), left.items.front().text, "0", "5000"});
    meanwhile();
    for (size_t i = 1; i <= nodes_.size(); ++i)
        nodes_[(owner + i) % nodes_.size()]->call({"CLUSTER", "SETSLOT", slot, "NODE", target});
}

}  // namespace formsql
