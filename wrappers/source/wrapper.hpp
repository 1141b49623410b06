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

/// One source, and all that is known of it between statements. A statement asks it through an Inquiry.
struct Wrapper {
    Wrapper(Description own, std::vector<Rule> own_rules, const Services& shared)
        : description(std::move(own)),
          services(shared),
          source{description.id, &description.schema, description.ttl},
          rules(description, shared.cache, std::move(own_rules)),
          demand(source, shared.cache, shared.clock),
          site(description, shared.event_loop, make_rate_limiter(description, shared.cache)),
          flights(source, shared.cache) {}

    const Schema& schema() const { return description.schema; }

    const Description description;
    const Services services;
    const SourceRef source;
    RuleBook rules;
    Demand demand;
    SiteSession site;  ///< these two are for the steps of the EventLoop only
    Flights flights;
};

}  // namespace formsql
