// SIEVE (Zhang et al.): a pointer, the hand, moves from the oldest view to the newest. It skips each view
// that was read since it last passed, and evicts the first that was not. Views that are never read are
// evicted quickly.

#include "cache/replacement/policy.hpp"

namespace formsql {
namespace {

constexpr std::string_view kHand = "sieve hand";

class Sieve final : public Policy {
public:
    std::string scoring() const override { return "visited"; }
    double score(Store& /*store*/, const Usage& usage) override { return usage.hits > 0 ? 1 : 0; }

    ViewId victim(Store& store, ViewId newest) override {
        Usage at = next_from(store, static_cast<ViewId>(read_policy_state(store, kHand)), newest);
        for (; at.score != 0; at = next_from(store, at.id + 1, newest)) {
            at.score = 0;
            store.update(at);
        }
        // The original evicts before it inserts, so the hand skips the newest view and wraps round to the
        // oldest.
        write_policy_state(store, kHand, static_cast<double>(next_from(store, at.id + 1, newest).id));
        return at.id;
    }

private:
    static Usage next_from(Store& store, ViewId id, ViewId newest) {
        const std::vector<Usage> ahead = store.usages(UsageOrder::Oldest, 1, id);
        return ahead.empty() || ahead.front().id == newest ? first_other(store, UsageOrder::Oldest, newest)
                                                           : ahead.front();
    }
};

}  // namespace

std::unique_ptr<Policy> make_sieve(const PolicyParameters& /*parameters*/) {
    return std::make_unique<Sieve>();
}

}  // namespace formsql
