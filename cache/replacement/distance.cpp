// Semantic distance (Dar et al., as in Vlaes, section 3.3.4). It expects the next query to be near the last,
// so it evicts the view whose centre is furthest from that of the newest, by Manhattan distance.

#include <algorithm>

#include "cache/replacement/policy.hpp"
#include "capabilities/regions/geometry.hpp"

namespace formsql {
namespace {

// Distances change with every query and cannot be indexed, so only this many of the least recently used views
// are compared.
constexpr size_t kMaxCandidates = 512;

class Distance final : public Policy {
public:
    ViewId victim(Store& store, ViewId newest) override {
        const Usage latest = store.usage(newest).value_or(first_other(store, UsageOrder::MostRecent, 0));
        std::vector<ViewPtr> views;
        std::vector<const Region*> regions;
        for (const Usage& usage : store.usages(UsageOrder::LeastRecent, kMaxCandidates)) {
            // A view of another source is as far away as can be.
            if (usage.source != latest.source) return usage.id;
            if (usage.id != newest) regions.push_back(&views.emplace_back(decoded(store, usage.id))->region);
        }
        if (views.empty()) throw views_lost();
        const std::vector<double> distances = centre_distances(decoded(store, latest.id)->region, regions);
        return views[static_cast<size_t>(std::max_element(distances.begin(), distances.end()) -
                                         distances.begin())]
            ->id;
    }

private:
    ViewPtr decoded(Store& store, ViewId id) {
        if (known_.size() > 4 * kMaxCandidates) known_.clear();
        ViewPtr& view = known_[id];
        if (!view) view = store.view(id);
        if (!view) throw views_lost();
        return view;
    }

    std::unordered_map<ViewId, ViewPtr> known_;
};

}  // namespace

std::unique_ptr<Policy> make_distance(const PolicyParameters& /*parameters*/) {
    return std::make_unique<Distance>();
}

}  // namespace formsql
