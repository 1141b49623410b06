// Least frequently used: evicts the view with the fewest hits and, among equals, the least recently used.

#include "cache/replacement/policy.hpp"

namespace formsql {
namespace {

class Lfu final : public Policy {
public:
    std::string scoring() const override { return "hits"; }
    double score(Store& /*store*/, const Usage& usage) override { return static_cast<double>(usage.hits); }
    ViewId victim(Store& store, ViewId newest) override {
        return first_other(store, UsageOrder::LowestScore, newest).id;
    }
};

}  // namespace

std::unique_ptr<Policy> make_lfu(const PolicyParameters& /*parameters*/) {
    return std::make_unique<Lfu>();
}

}  // namespace formsql
