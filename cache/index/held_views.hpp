// HeldViews, an indexed set of views in memory. A statement keeps the views that it has fetched in one, so
// that it can still find them if the cache evicts them.
#pragma once

#include <map>

#include "cache/views/view_finder.hpp"

namespace formsql {

class HeldViews final : public ViewFinder {
public:
    explicit HeldViews(const Schema& schema) : schema_(schema) {}

    bool empty() const { return views_.empty(); }
    void add(ViewPtr view);
    std::vector<ViewPtr> find(const Region& region, Relation relation, size_t limit) override;

private:
    const Schema& schema_;
    std::multimap<std::string, ViewPtr, std::less<>> views_;  // The views by their index keys.
};

}  // namespace formsql
