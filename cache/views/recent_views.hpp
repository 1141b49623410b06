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
    void forget(ViewId id);

    /// The views that a search of the index came upon, up to some limit; null if it is not remembered.
    const std::vector<ViewId>* found_under(const std::string& key) const;
    const std::vector<ViewId>& remember_search(std::string key, std::vector<ViewId> ids);
    void forget_searches();

private:
    std::list<ViewPtr> views_;  // the most recently used first
    std::unordered_map<ViewId, std::list<ViewPtr>::iterator> by_id_;
    size_t footprint_ = 0;
    std::unordered_map<std::string, std::vector<ViewId>> searches_;
};

}  // namespace formsql
