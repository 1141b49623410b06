#pragma once

#include "mediator/engine/session.hpp"
#include "testbed/sites/sites.hpp"

namespace formsql {

/// What experiments ask: the descriptions in a folder or, with none named, the testbed's own sites.
class Subject {
public:
    Subject(const std::string& sources, Duration latency);

    /// With the cache off.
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
