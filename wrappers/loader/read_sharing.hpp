// Finds the limits that each file of a description's lineage sets.
#pragma once

#include "wrappers/config/setting.hpp"
#include "wrappers/description/sharing.hpp"

namespace formsql {

/// `lineage` is the result of read_lineage() for the source `name`. The member `login` is left empty.
Sharing read_sharing(const std::string& name, const std::vector<Setting>& lineage);

}  // namespace formsql
