#pragma once

#include "base/arguments/arguments.hpp"
#include "mediator/engine/mediator.hpp"
#include "wrappers/planning/statement_context.hpp"

namespace formsql {

/// What every way in can set.
struct EngineOptions {
    MediatorSettings mediator;
    QueryOptions query_options;
    NamedValues attachments;  ///< name, file

    /// For programs: an option by its name on the command line, with no dashes. A flag takes "true" or
    /// "false". Throws a usage Error.
    void set(const std::string& name, const std::string& value);
};

}  // namespace formsql
