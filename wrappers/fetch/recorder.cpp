#include "wrappers/fetch/recorder.hpp"

#include "base/assert.hpp"
#include "wrappers/planning/widening.hpp"

namespace formsql {
namespace {

using End = SearchResult::End;

// The page count recorded for a search that cannot be fetched whole. It is high enough that the search is not
// tried again.
constexpr int64_t kPagesIfUnfetchable = 1000;

/// Divides the rows of a batched search among its native queries.
std::vector<std::vector<Row>> rows_of_each(const PlannedSearch& planned, std::vector<Row> rows) {
    std::vector<std::vector<Row>> shares(planned.natives.size());
    if (shares.size() == 1) {
        shares.front() = std::move(rows);
        return shares;
    }
    const RowSet all(std::move(rows));
    for (size_t i = 0; i < shares.size(); ++i) {
        std::vector<const Row*> selected;
        all.select(planned.natives[i].region, selected);
        for (const Row* row : selected) shares[i].push_back(*row);
    }
    return shares;
}

/// A column that the results do not show cannot be checked later, so a view must fix it, in its region and in
/// its rows alike.
bool fixes_hidden_columns(const Schema& schema, const View& view) {
    for (size_t column = 0; column < schema.size(); ++column) {
        if (schema[column].shown) continue;
        const Constraint* asked = view.region.on(column);
        const auto agrees = [&](const Row& row) { return asked->contains(row[column]); };
        if (asked == nullptr || !std::all_of(view.rows->rows().begin(), view.rows->rows().end(), agrees))
            return false;
    }
    return true;
}

/// Rows that may not be stored cannot correct the older views, which would then undo what has just been seen.
void remove_older_views(Cache& cache, const SourceRef& source, const Region& region) {
    if (cache.find(source, region, Relation::Overlapping, 1, Time::min()).empty()) return;
    cache.edit([&](const Cache::Editor& editor) {
        for (const ViewPtr& older : editor.overlapping(source, region)) editor.remove(older->id);
    });
}

}  // namespace

void Recorder::check_domains(const std::vector<Row>& rows) {
    const Schema& schema = wrapper_.schema();
    for (size_t i = 0; i < schema.size(); ++i) {
        const std::optional<ValueSet>& domain = schema[i].domain;
        if (!domain) continue;
        const auto outside = std::find_if(rows.begin(), rows.end(), [&](const Row& row) {
            return !row[i].is_null() && !domain->contains(row[i]);
        });
        if (outside == rows.end() || !columns_reported_.insert(i).second) continue;
        context_.warn(fmt::format(
            "{}: {} has the value {}, which is not in its domain; answers may lack such rows until {} lists "
            "it",
            schema.name(), schema[i].name, abridged((*outside)[i].to_sql()), wrapper_.description.file));
    }
}

void Recorder::observe_demand(const PlannedSearch& planned, double requests) {
    for (const NativeQuery& wide : wider_searches(wrapper_.schema(), planned))
        wrapper_.cost_model.observe_narrow_requests(wide.region, requests);
}

void Recorder::warn_once(const std::string& warning) {
    if (!warnings_reported_.insert(warning).second) return;
    const Description& description = wrapper_.description;
    context_.warn(fmt::format("{}: {}", description.name(), description.secrets.hide(warning)));
}

void Recorder::observe(const PlannedSearch& planned, const SearchResult& result) {
    wrapper_.rules.check(result.rows, context_.warn);
    check_domains(result.rows);
    for (const std::string& warning : result.warnings) warn_once(warning);
    for (const ColumnSpec& column : wrapper_.description.columns) {
        if (!column.spelling.doubt.empty()) warn_once(column.spelling.doubt);
    }
    CostModel& cost_model = wrapper_.cost_model;
    cost_model.observe_search(result.pages, result.page_size, result.rows,
                              !planned.is_widened() && result.end == End::Complete);
    if (!context_.options.widen) return;
    // Rows that cannot be reused would not repay a wider search.
    if (!planned.is_widened() && !result.freshness.lasts()) return;
    if (!planned.is_widened())
        return observe_demand(planned, static_cast<double>(result.end == End::Complete ? result.pages : 1));
    if (result.end == End::Complete) {
        for (const PlannedSearch& replaced : planned.instead_of)
            observe_demand(replaced, cost_model.requests_per_search());
    }
    const int64_t pages = result.pages_known ? result.pages : 2 * result.pages;
    cost_model.observe_pages(planned.natives.front().region,
                             result.end == End::Capped ? kPagesIfUnfetchable : pages);
}

void Recorder::observe_failure(const PlannedSearch& planned) {
    wrapper_.cost_model.observe_pages(planned.natives.front().region, kPagesIfUnfetchable);
}

void Recorder::keep(const PlannedSearch& planned, SearchResult result, Time started) {
    // A view claims only what was fetched whole.
    FORMSQL_ASSERT(result.end == End::Complete);
    const auto total = static_cast<int64_t>(std::max<size_t>(1, result.rows.size()));
    std::vector<std::vector<Row>> shares = rows_of_each(planned, std::move(result.rows));
    std::vector<ViewPtr> views;
    for (size_t i = 0; i < shares.size(); ++i) {
        const int64_t requests = std::max<int64_t>(1, result.pages * std::ssize(shares[i]) / total);
        View view = *make_view(planned.natives[i].region, std::move(shares[i]), started, requests,
                               shares.size() == 1 ? result.revalidation : "");
        if (wrapper_.source.views_set_expiry) view.expires_at = started + result.freshness.lifetime;
        views.push_back(std::make_shared<const View>(std::move(view)));
        FORMSQL_ASSERT(views.back()->rows->has_width(wrapper_.schema().size()));
        FORMSQL_DEBUG_ASSERT(fixes_hidden_columns(wrapper_.schema(), *views.back()));
        views_.hold(views.back());
        views_.note_fetched(views.back());
    }
    Cache* cache = wrapper_.services.cache;
    if (cache == nullptr) return;
    if (result.freshness.may_store) return cache->add(wrapper_.source, views);
    for (const ViewPtr& view : views) remove_older_views(*cache, wrapper_.source, view->region);
}

void Recorder::keep_incomplete(const PlannedSearch& planned, std::vector<Row> rows) {
    std::vector<std::vector<Row>> shares = rows_of_each(planned, std::move(rows));
    for (size_t i = 0; i < shares.size(); ++i)
        views_.hold_incomplete(make_view(planned.natives[i].region, std::move(shares[i]), {}, 0));
}

}  // namespace formsql
