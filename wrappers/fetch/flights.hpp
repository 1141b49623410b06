#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "capabilities/regions/region.hpp"
#include "wrappers/http/job.hpp"

namespace formsql {

/// The searches of one source that are under way, so that another statement can wait for one
/// instead of sending it again.
class Flights {
public:
    struct Flight {
        const Job* job;
        std::vector<Region> regions;
    };

    /// The flight lasts as long as the result is kept.
    std::shared_ptr<const Flight> begin(const Job& job, std::vector<Region> regions) {
        std::erase_if(flights_, [](const auto& flight) { return flight.expired(); });
        auto flight = std::make_shared<const Flight>(Flight{&job, std::move(regions)});
        flights_.push_back(flight);
        return flight;
    }

    bool another_brings(const Job& job, const Region& wanted) const {
        return std::any_of(flights_.begin(), flights_.end(), [&](const auto& known) {
            const std::shared_ptr<const Flight> flight = known.lock();
            return flight && flight->job != &job &&
                   std::any_of(flight->regions.begin(), flight->regions.end(),
                               [&](const Region& region) { return region.contains(wanted); });
        });
    }

private:
    std::vector<std::weak_ptr<const Flight>> flights_;
};

}  // namespace formsql
