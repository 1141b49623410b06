// Collects the envelope of an XML page: the elements and attributes around its rows.
#pragma once

#include <vector>

#include "wrappers/description/envelope_member.hpp"

namespace pugi {
class xml_node;
}

namespace formsql {

/// The envelope of the document element `root`. `first_row` is empty if the page has no rows.
std::vector<EnvelopeMember> envelope_of(const pugi::xml_node& root, const pugi::xml_node& first_row);

}  // namespace formsql
