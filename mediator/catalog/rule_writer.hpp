// Writes the rules that a source's cached rows obey as `[[find]]` blocks, for the user to add to the
// description. They have no effect until then.

#pragma once

#include "cache/knowledge/induction.hpp"
#include "wrappers/source/wrapper.hpp"

namespace formsql {

/// Each rule is limited to regions that were fetched whole. With `guess` it is not limited, and is marked as
/// a guess. Throws a usage Error if the cache is off.
std::string induced_rules_text(Wrapper& wrapper, const InductionOptions& options, bool guess);

}  // namespace formsql
