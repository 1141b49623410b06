// Policy, the interface of the replacement policies, which choose the view to evict. A policy is called
// inside a write transaction, and keeps its lasting state in the store (as scores and metadata), because the
// next eviction may happen in another process. To add one, write it in a file of its own and list it in
// policy.cpp.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "cache/store/store.hpp"

namespace formsql {

class Policy {
public:
    virtual ~Policy() = default;

    /// A text that says what the policy's scores mean; empty if it keeps none. Views are first scored when
    /// the cache first fills, and again if a policy with another text takes over.
    virtual std::string scoring() const { return {}; }

    /// The view's score after it was stored (no hits) or read.
    virtual double score(Store& /*store*/, const Usage& /*usage*/) { return 0; }

    /// Chooses the view to evict. It must not be `newest`, for which room is being made. There is at least
    /// one other.
    virtual ViewId victim(Store& store, ViewId newest) = 0;
};

/// The error for a view that the store has listed and then lost, as when Redis evicts keys.
Error views_lost();

/// The first view in `order` that is not `newest`.
Usage first_other(Store& store, UsageOrder order, ViewId newest);

/// Reads a number that a policy keeps in the store's metadata; 0 if it was never written.
double read_policy_state(Store& store, std::string_view name);
void write_policy_state(Store& store, std::string_view name, double value);

constexpr std::string_view kDefaultPolicy = "sieve";

std::vector<std::string> policy_names();

/// Makes the policy with this name, which its parameters may follow, as in "impact:1.5:50". Throws a usage
/// Error for an unknown name or bad parameters.
std::unique_ptr<Policy> make_policy(std::string_view name);

using PolicyParameters = std::vector<double>;

}  // namespace formsql
