#include "wrappers/source/in_flight_searches.hpp"

#include <algorithm>

#include "web/client/step_lock.hpp"

namespace formsql {
namespace {

constexpr Duration kLeasePollDelay{25};

}  // namespace

InFlightSearches::Claim InFlightSearches::claim(const StatementContext& context, const PlannedSearch& planned,
                                                bool is_learning) {
    std::vector<Region> regions;
    std::vector<Region> wanted;
    for (const NativeQuery& native : planned.natives) {
        regions.push_back(native.region);
        if (cache_ != nullptr && !context.options.refresh)
            wanted.push_back(native.filter.intersect(source_.schema->universe()));
    }
    const auto is_needed = [&](const Region& region) {
        const auto leaves_a_range = [&](const Region& planned_region) {
            return region.intersects(planned_region) && region.unite(planned_region);
        };
        return std::any_of(wanted.begin(), wanted.end(),
                           [&](const Region& wanted_region) { return region.contains(wanted_region); }) ||
               (!wanted.empty() && planned.may_be_replanned && !planned.is_widened() &&
                std::any_of(regions.begin(), regions.end(), leaves_a_range));
    };
    std::erase_if(searches_, [](const auto& entry) { return entry.expired(); });
    for (const std::weak_ptr<const Entry>& known : searches_) {
        const std::shared_ptr<const Entry> other = known.lock();
        if (other && other->budget != &context.budget &&
            std::any_of(other->regions.begin(), other->regions.end(), is_needed))
            return {.wait = kPollDelay};
    }
    Coordinator* coordinator = cache_ != nullptr ? cache_->coordinator() : nullptr;
    Coordinator::Lease lease =
        coordinator != nullptr
            ? coordinator->lease(
                  source_.id, regions,
                  [&](const Region& region) { return (is_learning && !wanted.empty()) || is_needed(region); })
            : nullptr;
    if (coordinator != nullptr && !lease) return {.wait = kLeasePollDelay};
    auto entry = std::make_shared<const Entry>(Entry{&context.budget, std::move(regions)});
    searches_.push_back(entry);
    return {std::move(entry), std::move(lease)};
}

}  // namespace formsql
