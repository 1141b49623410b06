#pragma once

#include <map>

#include "cache/views/view_finder.hpp"

namespace formsql {

/// Views kept in memory by their owner, whatever the cache evicts: those that one statement has fetched.
class HeldViews final : public ViewFinder {
public:
    explicit HeldViews(const Schema& schema) : schema_(schema) {}

    bool empty() const { return views_.empty(); }
    void add(ViewPtr view);
    std::vector<ViewPtr> find(const Region& region, Relation relation, size_t most) override;

private:
    const Schema& schema_;
    std::multimap<std::string, ViewPtr, std::less<>> views_;  // by index key
};

}  // namespace formsql
