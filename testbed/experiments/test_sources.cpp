#include "testbed/experiments/test_sources.hpp"

namespace formsql {

TestSources::TestSources(const std::string& sources, Duration latency)
    : settings_{.sources = sources, .cache = "off"} {
    if (sources.empty()) {
        folder_.emplace();
        settings_.sources = folder_->path();
        sites_.emplace(latency);
        sites_->describe_in(settings_.sources);
    }
    mediator_.emplace(settings_);
}

const Description& TestSources::description(const std::string& name) {
    Catalog& catalog = mediator_->catalog();
    if (!name.empty()) return catalog.outline(name);
    if (sites_) return catalog.outline("flights");
    if (catalog.names().size() != 1)
        throw usage_error("say which source with --source: {}", join(catalog.names(), ", "));
    return catalog.outline(catalog.names().front());
}

}  // namespace formsql
