// Collects the envelope of a JSON page: the members around its rows, in which an API says whether the request
// failed and whether more pages follow.
#pragma once

#include <vector>

#include "web/formats/json.hpp"
#include "wrappers/description/envelope_member.hpp"

namespace formsql {

/// The envelope of `root`, whose rows are at the JSON Pointer `rows`. It leaves out the rows themselves, and
/// other lists with what is said about them.
std::vector<EnvelopeMember> envelope_of(const Json& root, const std::string& rows);

/// One member of the object at `pointer`, and what it holds, as a part of the envelope.
std::vector<EnvelopeMember> envelope_of_member(std::string_view name, const Json& value,
                                               const std::string& pointer);

}  // namespace formsql
