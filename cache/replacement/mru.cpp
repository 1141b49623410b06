// Most recently used: evicts the view that was read last. This suits a loop over more views than fit, where
// the view just read is the last to be needed again.

#include "cache/replacement/policy.hpp"

namespace formsql {
namespace {

class Mru final : public Policy {
public:
    ViewId victim(Store& store, ViewId newest) override {
        return first_other(store, UsageOrder::MostRecent, newest).id;
    }
};

}  // namespace

std::unique_ptr<Policy> make_mru(const PolicyParameters& /*parameters*/) {
    return std::make_unique<Mru>();
}

}  // namespace formsql
