#pragma once

#include "cache/views/view.hpp"

namespace formsql {

std::vector<ViewPtr> newest_first(std::vector<ViewPtr> views);

/// Appends the rows of pinned `views` that lie in `filter`. Where views overlap, or have the same key,
/// the earlier in the list speaks alone.
void read_views(const Schema& schema, const std::vector<ViewPtr>& views, const Region& filter,
                std::vector<const Row*>& rows);

/// The rows of several conjunctions. One that satisfies two comes as often as the site has it, not twice
/// that.
std::vector<const Row*> united(std::vector<std::vector<const Row*>> conjunctions);

}  // namespace formsql
