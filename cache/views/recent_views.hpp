// RecentViews, an in-process LRU cache of decoded views and of index searches, within a fixed amount of
// memory. A view never changes, so one kept by its id stays valid; the result of a search is valid only until
// the store changes. It is not thread-safe.
#pragma once

#include <list>
#include <utility>

#include "cache/views/view.hpp"

namespace formsql {

class RecentViews {
public:
    /// The view with this id; null if it is not kept.
    ViewPtr get(ViewId id);
    void put(ViewPtr view);
    void forget(ViewId id);

    /// The ids that were remembered for the index search `key`; null if there are none.
    const std::vector<ViewId>* find_search(const std::string& key) const;
    const std::vector<ViewId>& remember_search(std::string key, std::vector<ViewId> ids);
    void forget_searches();

private:
    std::list<ViewPtr> views_;  // The most recently used comes first.
    std::unordered_map<ViewId, std::list<ViewPtr>::iterator> by_id_;
    size_t footprint_ = 0;
    std::unordered_map<std::string, std::vector<ViewId>> searches_;
};

}  // namespace formsql
