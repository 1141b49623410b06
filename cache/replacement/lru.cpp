// Least recently used: evicts the view that has not been read for longest.

#include "cache/replacement/policy.hpp"

namespace formsql {
namespace {

class Lru final : public Policy {
public:
    ViewId victim(Store& store, ViewId newest) override {
        return first_other(store, UsageOrder::LeastRecent, newest).id;
    }
};

}  // namespace

std::unique_ptr<Policy> make_lru(const PolicyParameters& /*parameters*/) {
    return std::make_unique<Lru>();
}

}  // namespace formsql
