#pragma once

#include <list>
#include <utility>

#include "cache/views/view.hpp"

namespace formsql {

/// Decoded views, kept in this process within a fixed amount of memory. A view never changes, so one kept
/// by its id stays right; that a search finds it holds only until the store changes.
class RecentViews {
public:
    /// Null if it is not kept.
    ViewPtr get(ViewId id);
    void put(ViewPtr view);

    /// The view last found under this index key, if the store is still at the same `version`.
    ViewPtr found_under(const std::string& key, int64_t version);
    void remember_search(std::string key, ViewId id);
    void forget_searches();

private:
    std::list<ViewPtr> views_;  // the most recently used first
    std::unordered_map<ViewId, std::list<ViewPtr>::iterator> by_id_;
    size_t footprint_ = 0;
    std::unordered_map<std::string, ViewId> searches_;
    int64_t version_ = 0;
};

}  // namespace formsql
