// Strike-count impact (Silvello and Dosso, section 4), for views in place of triples. Each use is a strike,
// and the impact is ln(1 + strikes). The paper evicts a view that has not passed the threshold when an epoch
// ends; here it stays until its room is needed. If there is no such view, the least recently used is evicted.
//
//     impact:THRESHOLD:EPOCH, with the epoch in uses

#include <cmath>

#include "cache/replacement/policy.hpp"

namespace formsql {
namespace {

class Impact final : public Policy {
public:
    Impact(double threshold, double epoch) : threshold_(threshold), epoch_(std::max(1.0, epoch)) {}

    std::string scoring() const override { return "impact over " + Value(threshold_).to_text(); }

    double score(Store& /*store*/, const Usage& usage) override {
        const auto strikes = static_cast<double>(usage.hits + 1);
        return std::log1p(strikes) > threshold_ ? 1 : 0;
    }

    ViewId victim(Store& store, ViewId newest) override {
        const Usage weakest = first_other(store, UsageOrder::LowestScore, newest);
        const bool has_had_its_epoch =
            epoch_of(weakest) < epoch_of(first_other(store, UsageOrder::MostRecent, 0));
        return has_had_its_epoch ? weakest.id : first_other(store, UsageOrder::LeastRecent, newest).id;
    }

private:
    double epoch_of(const Usage& usage) const { return std::floor(static_cast<double>(usage.used) / epoch_); }

    double threshold_;
    double epoch_;
};

}  // namespace

/// By default a view must be used twice, and an epoch is the paper's ten queries.
std::unique_ptr<Policy> make_impact(const PolicyParameters& parameters) {
    return std::make_unique<Impact>(parameters.empty() ? 1 : parameters[0],
                                    parameters.size() < 2 ? 10 : parameters[1]);
}

}  // namespace formsql
