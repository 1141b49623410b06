// Tells whether the page after a short one has new rows. Past the end, sites give the last page again: in
// another order, in part, or with cells that change with every request, such as a clock or a session id.
#pragma once

#include <span>

#include "wrappers/extract/page.hpp"

namespace formsql {

enum class Likeness : uint8_t { New, Repeated, InDoubt };

/// How `page` stands to `before`. Neither is empty. Unless `weighs_columns`, only whole rows or keys count.
Likeness likeness(const Schema& schema, std::span<const Row> before, std::span<const Row> page,
                  bool weighs_columns = true);

/// Whether the items of `before` all differ, and `page` has no others.
bool repeats_items(std::span<const Item> before, std::span<const Item> page);

}  // namespace formsql
