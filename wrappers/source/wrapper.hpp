// Wrapper, one source and the state that outlives its statements: its description, its rules, its cost model
// and its session with the site. A statement reads it through a SourceReader.
#pragma once

#include "wrappers/planning/active_rules.hpp"
#include "wrappers/planning/cost_model.hpp"
#include "wrappers/site/site_session.hpp"
#include "wrappers/source/access_pool.hpp"
#include "wrappers/source/in_flight_searches.hpp"

namespace formsql {

struct Wrapper {
    /// If `site_access` is null, the wrapper gets one of its own.
    Wrapper(Description source_description, std::vector<Rule> source_rules, const Services& shared,
            std::shared_ptr<SiteAccess> site_access = nullptr)
        : description(std::move(source_description)),
          services(shared),
          source{description.id, &description.schema, description.ttl, description.site_sets_ttl},
          rules(description, shared.cache, std::move(source_rules)),
          cost_model(source, shared.cache, shared.clock),
          memory(source, shared.cache, shared.clock),
          access(site_access ? std::move(site_access) : AccessPool(shared).access_for(description)),
          site(description, memory, *access),
          in_flight(source, shared.cache) {
        for (const DetailSpec& detail : description.details)
            detail_pages.push_back(
                std::make_unique<Wrapper>(*detail.pages, std::vector<Rule>(), shared, access));
    }

    const Schema& schema() const { return description.schema; }

    const Description description;
    const Services services;
    const SourceRef source;
    ActiveRules rules;
    CostModel cost_model;
    SiteMemory memory;
    /// `access`, `site` and `in_flight` are not locked. Use them only in steps of the event loop.
    const std::shared_ptr<SiteAccess> access;
    SiteSession site;
    InFlightSearches in_flight;
    /// For each of the description's `details`, the source that its pages are.
    std::vector<std::unique_ptr<Wrapper>> detail_pages;
};

}  // namespace formsql
