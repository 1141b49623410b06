#include "cache/views/recent_views.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxBytes = 40'000'000;
constexpr size_t kMaxSearches = 20'000;

size_t footprint(const View& view) {
    return 256 * (1 + view.region.sides().size()) + (view.rows ? view.rows->footprint() : 0);
}

}  // namespace

ViewPtr RecentViews::get(ViewId id) {
    const auto found = by_id_.find(id);
    if (found == by_id_.end()) return nullptr;
    views_.splice(views_.begin(), views_, found->second);
    return views_.front();
}

void RecentViews::put(ViewPtr view) {
    if (footprint(*view) > kMaxBytes) return;
    forget(view->id);
    footprint_ += footprint(*view);
    views_.push_front(std::move(view));
    by_id_[views_.front()->id] = views_.begin();
    while (footprint_ > kMaxBytes) forget(views_.back()->id);
}

void RecentViews::forget(ViewId id) {
    const auto found = by_id_.find(id);
    if (found == by_id_.end()) return;
    footprint_ -= footprint(**found->second);
    views_.erase(found->second);
    by_id_.erase(found);
}

const std::vector<ViewId>* RecentViews::find_search(const std::string& key) const {
    const auto found = searches_.find(key);
    return found == searches_.end() ? nullptr : &found->second;
}

const std::vector<ViewId>& RecentViews::remember_search(std::string key, std::vector<ViewId> ids) {
    if (searches_.size() >= kMaxSearches) forget_searches();
    return searches_.insert_or_assign(std::move(key), std::move(ids)).first->second;
}

void RecentViews::forget_searches() {
    if (!searches_.empty()) searches_ = {};
}

}  // namespace formsql
