// The policy follows Belady. It first evicts a view that no later query will need, because none lies within
// it or another view contains it. Failing that, it evicts the view that would hold the most bytes for the
// longest before it saves a request. With views that overlap and differ in size the best choice is NP-hard,
// so this is a heuristic and not a bound.

#include "testbed/experiments/clairvoyant.hpp"

namespace formsql {
namespace {

class Clairvoyant final : public Policy {
public:
    Clairvoyant(const TestSet& set, const size_t& position) : set_(set), position_(position) {}

    ViewId victim(Store& store, ViewId newest) override {
        catch_up(store);
        std::pair<double, ViewId> worst{-1, 0};
        for (auto& [id, known] : views_) {
            if (id == newest) continue;
            const bool is_covered = std::any_of(known.containers.begin(), known.containers.end(),
                                                [&](ViewId other) { return views_.contains(other); });
            if (is_covered || !find_next_use(known)) return forget(id);
            worst = std::max(worst,
                             {static_cast<double>(known.next_use - position_) * known.bytes_per_request, id});
        }
        return forget(worst.second);
    }

private:
    struct TrackedView {
        std::string source;
        Region region;
        double bytes_per_request;
        std::vector<ViewId> containers = {};
        size_t next_use = 0;
    };

    void catch_up(Store& store) {
        std::map<SourceId, std::string> names;
        for (const StoredSource& source : store.sources()) names[source.id] = source.name;
        for (const Usage& usage : store.usages(UsageOrder::Oldest, INT32_MAX, last_seen_ + 1)) {
            TrackedView added{
                names[usage.source], store.view(usage.id)->region,
                static_cast<double>(store.exclusive_bytes(usage.id)) / static_cast<double>(usage.requests)};
            for (auto& [id, other] : views_) {
                if (other.source != added.source) continue;
                if (added.region.contains(other.region)) {
                    other.containers.push_back(usage.id);
                } else if (other.region.contains(added.region)) {
                    added.containers.push_back(id);
                }
            }
            last_seen_ = usage.id;
            views_.emplace(usage.id, std::move(added));
        }
        if (std::ssize(views_) != store.totals().views)
            std::erase_if(views_, [&](const auto& entry) { return !store.usage(entry.first); });
    }

    bool find_next_use(TrackedView& known) const {
        const auto is_answered = [&](const auto& native) {
            return known.region.contains(native.second) && native.first == known.source;
        };
        for (known.next_use = std::max(known.next_use, position_ + 1); known.next_use < set_.queries.size();
             ++known.next_use) {
            const auto& natives = set_.queries[known.next_use].natives;
            if (std::any_of(natives.begin(), natives.end(), is_answered)) return true;
        }
        return false;
    }

    ViewId forget(ViewId id) {
        views_.erase(id);
        return id;
    }

    const TestSet& set_;
    const size_t& position_;
    std::map<ViewId, TrackedView> views_;
    ViewId last_seen_ = 0;
};

}  // namespace

std::unique_ptr<Policy> make_clairvoyant(const TestSet& set, const size_t& position) {
    return std::make_unique<Clairvoyant>(set, position);
}

}  // namespace formsql
