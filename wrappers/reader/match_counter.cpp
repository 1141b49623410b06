#include "wrappers/reader/match_counter.hpp"

#include "cache/store/codec.hpp"
#include "wrappers/planning/widening.hpp"

namespace formsql {

namespace {

/// Estimates the requests that a match saved. A complete match saves at least one, and a remainder saves only
/// whole pages.
int64_t requests_saved(const Match& match, int64_t rows_read) {
    int64_t requests = 0;
    int64_t rows = 0;
    for (const ViewPtr& view : match.views) {
        requests += view->requests;
        rows += view->row_count;
    }
    const int64_t rounding = match.complete() ? rows - 1 : 0;
    return std::max<int64_t>(match.complete() ? 1 : 0,
                             rows == 0 ? 0 : (requests * rows_read + rounding) / rows);
}

int64_t rows_from_views(const Match& match, const std::vector<const Row*>& rows) {
    if (match.complete()) return std::ssize(rows);
    return std::count_if(rows.begin(), rows.end(), [&](const Row* row) {
        return std::any_of(match.views.begin(), match.views.end(),
                           [&](const ViewPtr& view) { return view->region.contains(*row); });
    });
}

}  // namespace

void MatchCounter::count(const NativeQueryPlan& part, const std::vector<const Row*>& rows) {
    const Match& match = part.match;
    CacheStats& stats = context_.cache_stats;
    stats.rows_read += std::ssize(rows);
    if (part.already_fetched) return;
    const int64_t cached_rows = rows_from_views(match, rows);
    stats.rows_from_cache += cached_rows;
    if (!is_first_occurrence(part.native.region)) return;

    ++stats.matches.at(static_cast<size_t>(match.type));
    if (match.by_knowledge) ++stats.by_knowledge;
    if (match.by_knowledge && match.was_partial) ++stats.partial_made_complete;
    if (part.reads_cache()) count_saving(part, cached_rows);
}

/// Whether the statement has not counted this native query before. Most statements have only one, so the
/// first is kept without the cost of encoding it.
bool MatchCounter::is_first_occurrence(const Region& native) {
    if (first_seen_) return *first_seen_ != native && others_seen_.insert(encode_region(native)).second;
    first_seen_ = native;
    return true;
}

void MatchCounter::count_saving(const NativeQueryPlan& part, int64_t cached_rows) {
    const Match& match = part.match;
    context_.cache_stats.requests_saved += requests_saved(match, cached_rows);
    for (const ViewPtr& view : match.views) {
        if (view->id != 0) wrapper_.services.cache->count_use(view->id);
    }

    if (match.type != MatchType::Containing || match.views.size() != 1 || !context_.options.widen) return;
    for (const NativeQuery& wide : wider_searches(wrapper_.schema(), {{part.native}})) {
        if (wide.region == match.views.front()->region)
            wrapper_.cost_model.observe_saving(wide.region, part.native.region);
    }
}

}  // namespace formsql
