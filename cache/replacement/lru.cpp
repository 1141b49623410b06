// Least recently used: what has not been read for longest is least likely to be read next.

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
