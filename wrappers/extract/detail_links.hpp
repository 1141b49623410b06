// Makes the links of a page's rows lead to their detail pages without that page at hand.
#pragma once

#include "wrappers/extract/page.hpp"

namespace formsql {

/// A link is later resolved against the description's URL. If that would lead elsewhere than it does from
/// this page, the link is replaced by the whole URL. `html` is the page's root element, and may be null.
void fix_detail_links(const Description& description, const Element* html, Page& page);

}  // namespace formsql
