// Most recently used: suits a loop over more than fits, where what was just read is needed last.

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
