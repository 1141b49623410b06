// Greedy-Dual-Size-Frequency (Cherkasova). A view's score is its uses, times the requests that fetching it
// again would take, over the bytes that evicting it would free; tuples that other views hold do not count.
// Each eviction raises the floor that later scores start from, so that views which were useful long ago age
// out.

#include "cache/replacement/policy.hpp"

namespace formsql {
namespace {

constexpr std::string_view kFloor = "gdsf floor";

class Gdsf final : public Policy {
public:
    std::string scoring() const override { return "requests saved for each byte"; }

    double score(Store& store, const Usage& usage) override {
        const auto saved = static_cast<double>((usage.hits + 1) * usage.requests);
        return read_policy_state(store, kFloor) +
               saved / static_cast<double>(std::max<int64_t>(1, store.exclusive_bytes(usage.id)));
    }

    ViewId victim(Store& store, ViewId newest) override {
        const Usage cheapest = first_other(store, UsageOrder::LowestScore, newest);
        write_policy_state(store, kFloor, std::max(cheapest.score, read_policy_state(store, kFloor)));
        return cheapest.id;
    }
};

}  // namespace

std::unique_ptr<Policy> make_gdsf(const PolicyParameters& /*parameters*/) {
    return std::make_unique<Gdsf>();
}

}  // namespace formsql
