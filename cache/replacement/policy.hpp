#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "cache/store/store.hpp"

namespace formsql {

/// Chooses which view to evict. It is called inside a writing transaction, and keeps whatever must last
/// in the store (scores and notes), because the next eviction may happen in another process.
/// To add one, write it in a file of its own and list it in policy.cpp.
class Policy {
public:
    virtual ~Policy() = default;

    /// Says what its scores mean; empty if it keeps none. Views are first scored when the cache first fills,
    /// and again if a policy with other scores takes over.
    virtual std::string scoring() const { return {}; }

    /// The view's score after it was stored (no hits) or read.
    virtual double score(Store& /*store*/, const Usage& /*usage*/) { return 0; }

    /// Any view but `newest`, which is the one being made room for. There is at least one other.
    virtual ViewId victim(Store& store, ViewId newest) = 0;
};

/// For a view that the store has listed and no longer has, as when Redis evicts keys.
Error views_lost();

/// The first view in `order` that is not `newest`.
Usage first_other(Store& store, UsageOrder order, ViewId newest);

/// A number that a policy keeps in the store's notes; 0 at first.
double read_policy_state(Store& store, std::string_view name);
void write_policy_state(Store& store, std::string_view name, double value);

constexpr std::string_view kDefaultPolicy = "sieve";

std::vector<std::string> policy_names();

/// A name may be followed by the policy's parameters, as in "impact:1.5:50". Throws for an unknown one.
std::unique_ptr<Policy> make_policy(std::string_view name);

using PolicyParameters = std::vector<double>;

}  // namespace formsql
