// Reads the rows of an answer out of several views, without repeating those that the views share.
#pragma once

#include "cache/views/view.hpp"

namespace formsql {

std::vector<ViewPtr> newest_first(std::vector<ViewPtr> views);

/// Appends the rows of pinned `views` that lie in `filter`. Where views overlap, or have rows with the same
/// key, only the view that comes first in the list supplies rows.
void read_views(const Schema& schema, const std::vector<ViewPtr>& views, const Region& filter,
                std::vector<const Row*>& rows);

/// The union of the rows of several conjunctions. A row that satisfies two of them appears as often as the
/// site has it, and not twice as often.
std::vector<const Row*> united(std::vector<std::vector<const Row*>> conjunctions);

}  // namespace formsql
