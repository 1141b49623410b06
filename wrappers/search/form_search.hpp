// The search protocol of forms and parameterised APIs. It fills in one field for each term, follows the
// paging, and checks the pages against each other and against the total.
#pragma once

#include "wrappers/search/search.hpp"

namespace formsql {

const SearchProtocol& form_protocol();

}  // namespace formsql
