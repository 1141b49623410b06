#include "wrappers/fetch/gaps.hpp"

#include "base/text/strings.hpp"
#include "cache/matching/read_views.hpp"
#include "capabilities/forms/sql_text.hpp"

#include <limits>

namespace formsql {

namespace {

constexpr int kMaxGapsReported = 5;
constexpr size_t kMaxPiecesReported = 8;

std::string describe_gap(const Schema& schema, const Region& wanted, const std::vector<ViewPtr>& views,
                         Time now, Duration ttl) {
    std::vector<Region> missing{wanted};
    Time oldest = now;
    for (const ViewPtr& view : views) {
        oldest = std::min(oldest, view->fetched_at);
        std::vector<Region> rest = subtract(missing, view->region);
        std::erase_if(rest, [&](const Region& piece) { return !piece.intersects(schema.universe()); });
        if (rest.size() <= kMaxPiecesReported) missing = std::move(rest);
    }
    std::vector<std::string> pieces;
    pieces.reserve(missing.size());
    for (const Region& piece : missing) pieces.push_back(to_sql(piece, schema));
    std::string text = pieces.empty() ? "" : "\n  not covered: " + join(pieces, "\n  not covered: ");
    if (!views.empty() && (now - oldest > ttl || pieces.empty())) {
        text += fmt::format("\n  using {}rows that are up to {} old", now - oldest > ttl ? "expired " : "",
                            format_duration(now - oldest));
    }
    return text;
}

}  // namespace

std::vector<ViewPtr> Gaps::cached_views_of(const Region& region) const {
    Cache* cache = wrapper_.services.cache;
    if (cache == nullptr) return {};
    std::vector<ViewPtr> views;
    for (const ViewPtr& view : cache->find(wrapper_.source, region, Relation::Overlapping,
                                           std::numeric_limits<size_t>::max(), Time::min())) {
        if (ViewPtr pinned = cache->pin(wrapper_.source, view)) views.push_back(std::move(pinned));
    }
    return views;
}

void Gaps::add(const NativeQuery& search, const std::string& reason) {
    context_.incomplete = true;
    const std::vector<ViewPtr> views = cached_views_of(search.filter);
    for (const ViewPtr& view : newest_first(views)) views_.hold_incomplete(view);

    const Schema& schema = wrapper_.schema();
    if (++count_ <= kMaxGapsReported) {
        // The link to a detail page may hold a key or a token.
        context_.warn(wrapper_.description.secrets.hide(reason + describe_gap(schema, search.filter, views,
                                                                              wrapper_.services.clock(),
                                                                              wrapper_.source.ttl)));
    } else if (count_ == kMaxGapsReported + 1) {
        context_.warn(schema.name() + ": more searches are incomplete");
    }
}

}  // namespace formsql
