// The result formats and paging styles that a description can name.

#pragma once

#include <memory>
#include <string>
#include <vector>

#include "wrappers/description/paging.hpp"

namespace formsql {

/// The format that the `[results]` table names; HTML if it names none.
const Format& read_format(const Setting& results);

/// The keys of `[results]` that each choose a paging style.
std::vector<std::string> paging_keys();

/// The paging style that the `[results]` table chooses; null if all rows come on one page.
std::shared_ptr<const Paging> read_paging(const Setting& results, const Format& format);

}  // namespace formsql
