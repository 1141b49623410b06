#pragma once

#include "wrappers/planning/active_rules.hpp"
#include "wrappers/planning/cost_model.hpp"
#include "wrappers/site/site_session.hpp"
#include "wrappers/source/in_flight_searches.hpp"
#include "wrappers/source/shared_rate_limiter.hpp"

namespace formsql {

/// What all wrappers share.
struct Services {
    Cache* cache;  ///< null with --cache off
    EventLoop& event_loop;
    Clock clock;
};

/// One source, and all that is known of it between statements. A statement asks it through an SourceReader.
struct Wrapper {
    Wrapper(Description own, std::vector<Rule> own_rules, const Services& shared)
        : description(std::move(own)),
          services(shared),
          source{description.id, &description.schema, description.ttl},
          rules(description, shared.cache, std::move(own_rules)),
          cost_model(source, shared.cache, shared.clock),
          site(description, shared.event_loop, make_rate_limiter(description, shared.cache)),
          in_flight(source, shared.cache) {}

    const Schema& schema() const { return description.schema; }

    const Description description;
    const Services services;
    const SourceRef source;
    ActiveRules rules;
    CostModel cost_model;
    SiteSession site;  ///< these two are for the steps of the EventLoop only
    InFlightSearches in_flight;
};

}  // namespace formsql
