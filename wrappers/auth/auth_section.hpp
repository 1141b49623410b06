// Reads the `[auth]` table of a description. Each of its types is one function and one line in the source.
#pragma once

#include "wrappers/description/description.hpp"

namespace formsql {

/// Sets the description's `login`, or adds a header to its request, and marks the credentials as secrets.
void read_auth(const Setting& table, Environment& environment, Description& description);

}  // namespace formsql
