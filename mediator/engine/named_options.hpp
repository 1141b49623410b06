// EngineOptions, the options that all front ends share, and a way to set them by name.

#pragma once

#include "base/arguments/arguments.hpp"
#include "mediator/engine/mediator.hpp"
#include "wrappers/planning/statement_context.hpp"

namespace formsql {

struct EngineOptions {
    MediatorSettings mediator;
    QueryOptions query_options;
    NamedValues attachments;                  ///< The name and the file of each attachment.
    std::optional<std::string> charset = {};  ///< That of the attached CSV files.

    /// Sets an option by its name on the command line, without the leading dashes. A flag takes "true" or
    /// "false". Throws a usage Error.
    void set(const std::string& name, const std::string& value);
};

}  // namespace formsql
