#include "cache/replacement/policy.hpp"

#include <array>

#include "capabilities/error.hpp"
#include "capabilities/text/nearest.hpp"

namespace formsql {

using PolicyFactory = std::unique_ptr<Policy>();
PolicyFactory make_lru, make_mru;

namespace {

struct Registration {
    std::string_view name;
    PolicyFactory* make;
};

constexpr std::array kPolicies{
    Registration{"lru", make_lru},
    Registration{"mru", make_mru},
};

}  // namespace

Usage first_other(Store& store, UsageOrder order, ViewId newest) {
    const std::vector<Usage> first = store.usages(order, 2);
    return first.front().id != newest ? first.front() : first.back();
}

std::vector<std::string> policy_names() {
    std::vector<std::string> names;
    names.reserve(kPolicies.size());
    for (const Registration& policy : kPolicies) names.emplace_back(policy.name);
    return names;
}

std::unique_ptr<Policy> make_policy(std::string_view name) {
    for (const Registration& policy : kPolicies) {
        if (policy.name == name) return policy.make();
    }
    throw usage_error("unknown policy '{}'{}", name, suggestion(name, policy_names()));
}

}  // namespace formsql
