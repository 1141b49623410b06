#pragma once

#include <memory>
#include <string>
#include <vector>

#include "cache/store/store.hpp"

namespace formsql {

/// Chooses which view to evict. It is called inside a writing transaction, and keeps whatever must last
/// in the store (scores and notes), because the next eviction may happen in another process.
class Policy {
public:
    virtual ~Policy() = default;

    /// The view's score after it was stored (no hits) or read.
    virtual double score(Store& /*store*/, const Usage& /*usage*/) { return 0; }

    /// Any view but `newest`, which is the one being made room for. There is at least one other.
    virtual ViewId victim(Store& store, ViewId newest) = 0;
};

/// The first view in `order` that is not `newest`.
Usage first_other(Store& store, UsageOrder order, ViewId newest);

constexpr std::string_view kDefaultPolicy = "lru";

std::vector<std::string> policy_names();

/// Throws for an unknown name.
std::unique_ptr<Policy> make_policy(std::string_view name);

}  // namespace formsql
