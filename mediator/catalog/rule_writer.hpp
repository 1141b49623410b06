#pragma once

#include "cache/knowledge/induction.hpp"
#include "wrappers/source/wrapper.hpp"

namespace formsql {

/// `[[find]]` blocks for the rules that a source's cached rows obey. Each is limited to regions that were
/// fetched whole; with `guess` it is not, and is marked. Nothing applies them until they are in a
/// description.
std::string induced_rules_text(Wrapper& wrapper, const InductionOptions& options, bool guess);

}  // namespace formsql
