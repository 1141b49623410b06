#include "cache/index/held_views.hpp"

#include "cache/index/index_search.hpp"

namespace formsql {
namespace {

template <class Map>
class MapCursor final : public KeyCursor {
public:
    explicit MapCursor(const Map& map) : map_(map), at_(map.end()) {}

    bool seek(std::string_view key) override {
        at_ = map_.lower_bound(key);
        return at_ != map_.end();
    }
    bool next() override {
        ++at_;
        return at_ != map_.end();
    }
    std::string_view key() const override { return at_->first; }
    const ViewPtr& view() const { return at_->second; }

private:
    const Map& map_;
    typename Map::const_iterator at_;
};

}  // namespace

void HeldViews::add(ViewPtr view) {
    std::string key = index_key(0, schema_, view->region);
    views_.emplace(std::move(key), std::move(view));
}

std::vector<ViewPtr> HeldViews::find(const Region& region, Relation relation, size_t limit) {
    std::vector<ViewPtr> found;
    if (views_.empty()) return found;
    MapCursor cursor(views_);
    search_index(cursor, 0, schema_, region, relation, [&] {
        if (is_related(cursor.view()->region, relation, region)) found.push_back(cursor.view());
        return found.size() < limit;
    });
    return found;
}

}  // namespace formsql
