#include "cache/replacement/policy.hpp"

#include <array>

#include "base/error.hpp"
#include "base/text/strings.hpp"
#include "base/text/suggestion.hpp"

namespace formsql {

using PolicyFactory = std::unique_ptr<Policy>(const PolicyParameters&);
PolicyFactory make_lru, make_mru, make_lfu, make_distance, make_impact, make_sieve, make_gdsf;

namespace {

struct Registration {
    std::string_view name;
    PolicyFactory* make;
    size_t max_parameters = 0;
};

constexpr std::array kPolicies{
    Registration{"lru", make_lru},          Registration{"mru", make_mru},
    Registration{"lfu", make_lfu},          Registration{"distance", make_distance},
    Registration{"impact", make_impact, 2}, Registration{"sieve", make_sieve},
    Registration{"gdsf", make_gdsf},
};

}  // namespace

Error views_lost() {
    return make_error(ErrorCode::Cache, "the cache lost views while room was being made in it; try again");
}

Usage first_other(Store& store, UsageOrder order, ViewId newest) {
    const std::vector<Usage> first = store.usages(order, 2);
    if (first.empty()) throw views_lost();
    return first.front().id != newest ? first.front() : first.back();
}

double read_policy_state(Store& store, std::string_view name) {
    return parse_real(store.metadata(0, name).value_or("")).value_or(0);
}

void write_policy_state(Store& store, std::string_view name, double value) {
    store.set_metadata(0, name, Value(value).to_text());
}

std::vector<std::string> policy_names() {
    std::vector<std::string> names;
    names.reserve(kPolicies.size());
    for (const Registration& policy : kPolicies) names.emplace_back(policy.name);
    return names;
}

std::unique_ptr<Policy> make_policy(std::string_view name) {
    const std::vector<std::string_view> parts = split(name, ':');
    for (const Registration& policy : kPolicies) {
        if (policy.name != parts.front()) continue;
        PolicyParameters parameters;
        for (size_t i = 1; i < parts.size(); ++i) parameters.push_back(parse_real(parts[i]).value_or(-1));
        if (parameters.size() > policy.max_parameters ||
            std::any_of(parameters.begin(), parameters.end(),
                        [](double parameter) { return parameter < 0; })) {
            throw usage_error("the policy {} takes up to {} numbers, and not '{}'", policy.name,
                              policy.max_parameters, name);
        }
        return policy.make(parameters);
    }
    throw usage_error("unknown policy '{}'{}", name, suggestion(parts.front(), policy_names()));
}

}  // namespace formsql
