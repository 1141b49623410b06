// TestSources, the sources that an experiment queries: those described in a folder or, if none is named, the
// testbed's own sites, which it then serves.
#pragma once

#include "mediator/engine/session.hpp"
#include "testbed/sites/sites.hpp"

namespace formsql {

class TestSources {
public:
    TestSources(const std::string& sources, Duration latency);

    /// The settings for a mediator over these sources, with the cache off.
    const MediatorSettings& settings() const { return settings_; }

    /// The named source; with no name, `flights` or the only one.
    const Description& description(const std::string& name);

private:
    std::optional<Sites> sites_;
    std::optional<ScratchFolder> folder_;
    MediatorSettings settings_;
    std::optional<Mediator> mediator_;
};

}  // namespace formsql
