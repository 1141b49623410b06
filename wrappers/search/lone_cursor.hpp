// Builds the request for a cursor that stands for the whole search, as OAI-PMH's resumptionToken does. Such a
// site refuses the search's own fields beside it.
#pragma once

#include "wrappers/description/description.hpp"

namespace formsql {

/// The address that sends `cursor` with only the `kept` ones of the search's `fields`, the fixed fields and
/// the URL's parameters. The fields in the URL's path stay too.
PageAddress lone_cursor_address(const Description& description, Fields fields, const Fields& cursor,
                                std::vector<std::string> kept);

}  // namespace formsql
