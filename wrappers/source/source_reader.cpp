#include "wrappers/source/source_reader.hpp"

#include "cache/matching/read_views.hpp"
#include "cache/store/codec.hpp"
#include "capabilities/forms/sql_text.hpp"
#include "wrappers/planning/remainder.hpp"
#include "wrappers/planning/schedule.hpp"
#include "wrappers/planning/widening.hpp"

namespace formsql {
namespace {

constexpr size_t kAllViews = std::numeric_limits<size_t>::max();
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

/// A complete match saves at least one request, and a remainder only whole pages.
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

}  // namespace

SourceReader::SourceReader(Wrapper& wrapper, StatementContext& context,
                           CrossSourceMatcher cross_source_matcher)
    : wrapper_(wrapper),
      context_(context),
      cross_source_matcher_(std::move(cross_source_matcher)),
      schema_(wrapper.schema()),
      held_(schema_) {
    if (wrapper.services.cache == nullptr || context.options.refresh) return;
    wrapper.services.cache->catch_up();
    const Duration trusted = std::min(wrapper.source.ttl, context.options.max_age.value_or(Duration::max()));
    cached_.emplace(*wrapper.services.cache, wrapper.source,
                    wrapper.services.clock() - trusted + Duration(1));
}

Plan SourceReader::plan(ScanRequest request) {
    Plan plan{std::move(request), {}, wrapper_.rules.in_force(context_.warn)};
    for (size_t i = 0; i < plan.request.conjunctions.size(); ++i) {
        for (NativeQuery& native : naturalise(schema_, plan.request.conjunctions[i])) {
            plan.parts.push_back(plan_part(i, std::move(native), *plan.rules));
            if (!plan.parts.back().match.rules.empty() && !rules_relied_on_) rules_relied_on_ = plan.rules;
        }
    }
    if (plan.request.is_limited() && !plan.complete() && std::ssize(read(plan)) >= plan.request.limit) {
        for (NativeQueryPlan& part : plan.parts) part.searches.clear();
    }
    return plan;
}

NativeQueryPlan SourceReader::plan_part(size_t conjunction, NativeQuery native,
                                        const std::vector<Rule>& rules) {
    NativeQueryPlan part{conjunction, std::move(native), {}};
    if (!held_.empty()) {
        part.match = find_match(schema_, part.native, held_, Matching::Full, {});
        part.already_fetched = part.match.complete();
        if (part.already_fetched) return part;
    }
    HeldViews none(schema_);
    part.match = find_match(schema_, part.native, cached_ ? static_cast<ViewFinder&>(*cached_) : none,
                            context_.options.matching, rules);
    if (part.match.complete()) return part;
    if (std::optional<Match> lent =
            cross_source_matcher_ ? cross_source_matcher_(part.native) : std::nullopt) {
        part.match = std::move(*lent);
        return part;
    }
    plan_remainder(part);
    if (!part.is_remainder) part.searches = {part.native};
    return part;
}

void SourceReader::plan_remainder(NativeQueryPlan& part) {
    if (part.match.views.empty() || !cached_) return;
    std::vector<ViewPtr> pinned;
    for (const ViewPtr& view : part.match.views) pinned.push_back(cached_->pin(view));
    if (std::find(pinned.begin(), pinned.end(), nullptr) != pinned.end()) {
        part.match.views.clear();
        return;
    }
    part.match.views = std::move(pinned);
    std::vector<const Row*> rows;
    read_views(schema_, part.match.views, part.native.region, rows);
    const Paging* paging = wrapper_.description.results.paging.get();
    const int64_t page_size =
        paging == nullptr ? 0 : paging->page_size().value_or(wrapper_.cost_model.page_size());
    // A site with a cap would only have the whole search split again.
    const bool is_capped = std::ssize(rows) * 2 >= wrapper_.description.results.cap.value_or(kUnlimited);
    std::optional<std::vector<NativeQuery>> rest =
        remainder(schema_, part.native, part.match.missing, rows, is_capped ? 1 : page_size);
    part.is_remainder = rest.has_value();
    if (rest) part.searches = std::move(*rest);
}

std::vector<PlannedSearch> SourceReader::schedule(const std::vector<const Plan*>& plans) {
    std::vector<NativeQuery> searches;
    bool limited = false;
    for (const Plan* plan : plans) {
        limited = limited || plan->request.is_limited();
        for (const NativeQueryPlan& part : plan->parts)
            searches.insert(searches.end(), part.searches.begin(), part.searches.end());
    }
    return arranged(std::move(searches), limited);
}

std::vector<PlannedSearch> SourceReader::arranged(std::vector<NativeQuery> searches, bool limited) {
    std::vector<PlannedSearch> fetches =
        in_batches(wrapper_.description, without_contained(schema_, std::move(searches)));
    const QueryOptions& options = context_.options;
    if (options.widen && !options.offline && options.matching != Matching::Exact && !limited) {
        const Cache* cache = wrapper_.services.cache;
        const int64_t spare = context_.budget.max_requests - context_.budget.requests;
        fetches = widened(schema_, wrapper_.cost_model, std::move(fetches), spare,
                          cache != nullptr ? cache->budget() : kUnlimited);
    }
    for (PlannedSearch& fetch : fetches)
        fetch.may_be_replanned = !limited && options.matching == Matching::Full;
    return fetches;
}

std::vector<PlannedSearch> SourceReader::replan(const PlannedSearch& fetch) {
    wrapper_.services.cache->catch_up();
    wrapper_.cost_model.save();
    std::vector<NativeQuery> searches;
    for (const PlannedSearch& narrow : fetch.is_widened() ? fetch.instead_of : std::vector{fetch}) {
        for (const NativeQuery& native : narrow.natives) {
            const NativeQueryPlan part = plan_part(0, native, {});
            if (!part.already_fetched && (part.match.complete() || part.is_remainder))
                std::for_each(part.match.views.begin(), part.match.views.end(),
                              [this](const ViewPtr& view) { hold(view); });
            searches.insert(searches.end(), part.searches.begin(), part.searches.end());
        }
    }
    return arranged(std::move(searches), false);
}

/// In order of trust. `with_partial_match` adds views that the plan did not mean to read.
std::vector<ViewPtr> SourceReader::views_to_read(const NativeQueryPlan& part, bool with_partial_match) {
    if (part.match.complete()) return newest_first(part.match.views);
    std::vector<ViewPtr> views = held_.find(part.native.filter, Relation::Overlapping, kAllViews);
    if (part.is_remainder || with_partial_match)
        views.insert(views.end(), part.match.views.begin(), part.match.views.end());
    views = newest_first(std::move(views));
    for (const ViewPtr& view : incomplete_) {
        if (view->region.intersects(part.native.filter)) views.push_back(view);
    }
    return views;
}

std::vector<const Row*> SourceReader::collect(const Plan& plan, bool counting) {
    std::vector<std::vector<const Row*>> found(plan.request.conjunctions.size());
    std::vector<const Row*> own;
    for (const NativeQueryPlan& part : plan.parts) {
        own.clear();
        read_views(schema_, views_to_read(part, plan.request.is_limited()), part.native.filter, own);
        if (counting) count(part, own);
        found[part.conjunction].insert(found[part.conjunction].end(), own.begin(), own.end());
    }
    return united(std::move(found));
}

std::vector<const Row*> SourceReader::read(const Plan& plan) {
    return collect(plan, false);
}

std::vector<const Row*> SourceReader::answer(const Plan& plan) {
    return collect(plan, !context_.is_dry_run);
}

void SourceReader::count(const NativeQueryPlan& part, const std::vector<const Row*>& rows) {
    const Match& match = part.match;
    CacheStats& cache_stats = context_.cache_stats;
    const auto is_cached = [&](const Row* row) {
        return std::any_of(match.views.begin(), match.views.end(),
                           [&](const ViewPtr& view) { return view->region.contains(*row); });
    };
    cache_stats.rows_read += std::ssize(rows);
    if (part.already_fetched) return;
    const int64_t cached =
        match.complete() ? std::ssize(rows) : std::count_if(rows.begin(), rows.end(), is_cached);
    cache_stats.rows_from_cache += cached;
    // Most statements have one native query, which then needs no encoding.
    if (first_counted_ &&
        (*first_counted_ == part.native.region || !counted_.insert(encode_region(part.native.region)).second))
        return;
    if (!first_counted_) first_counted_ = part.native.region;
    ++cache_stats.matches.at(static_cast<size_t>(match.type));
    if (match.by_knowledge) ++cache_stats.by_knowledge;
    if (match.by_knowledge && match.was_partial) ++cache_stats.partial_made_complete;
    if (!match.complete() && !part.is_remainder) return;
    cache_stats.requests_saved += requests_saved(match, cached);
    for (const ViewPtr& view : match.views) {
        if (view->id != 0) wrapper_.services.cache->count_use(view->id);
    }
    if (match.type != MatchType::Containing || match.views.size() != 1 || !context_.options.widen) return;
    for (const NativeQuery& binding : bindings_over(schema_, {{part.native}})) {
        if (binding.region == match.views.front()->region)
            wrapper_.cost_model.note_saving(binding.region, part.native.region);
    }
}

std::optional<Match> SourceReader::at_hand(const Region& region) {
    const NativeQuery query{{}, region, region};
    if (!region.intersects(schema_.universe())) return Match{MatchType::Containing};
    Match match = find_match(schema_, query, held_, Matching::Full, {});
    if (!match.complete() && cached_) match = find_match(schema_, query, *cached_, Matching::Full, {});
    return match.complete() ? std::optional(std::move(match)) : std::nullopt;
}

bool SourceReader::lost_a_rule() {
    if (!rules_relied_on_ || rules_relied_on_ == wrapper_.rules.in_force(context_.warn)) return false;
    rules_relied_on_.reset();
    return true;
}

bool SourceReader::obtain_without_asking(const NativeQuery& search) {
    const Region wanted = search.filter.intersect(schema_.universe());
    if (!held_.find(wanted, Relation::Containing, 1).empty()) return true;
    if (!cached_) return false;
    wrapper_.services.cache->catch_up();
    const bool is_full = context_.options.matching == Matching::Full;
    const std::vector<ViewPtr> found = is_full ? cached_->find(wanted, Relation::Containing, 1)
                                               : cached_->find(search.region, Relation::Same, 1);
    const ViewPtr pinned = found.empty() ? nullptr : cached_->pin(found.front());
    if (pinned) hold(pinned);
    return pinned != nullptr;
}

void SourceReader::do_without(const NativeQuery& search, const std::string& reason) {
    context_.incomplete = true;
    std::vector<ViewPtr> views;
    if (Cache* cache = wrapper_.services.cache) {
        for (const ViewPtr& view :
             cache->find(wrapper_.source, search.filter, Relation::Overlapping, kAllViews, Time::min())) {
            if (ViewPtr pinned = cache->pin(wrapper_.source, view)) views.push_back(std::move(pinned));
        }
    }
    for (const ViewPtr& view : newest_first(views)) hold_incomplete(view);
    if (++gaps_ == kMaxGapsReported + 1) context_.warn(schema_.name() + ": more searches are incomplete");
    if (gaps_ <= kMaxGapsReported)
        context_.warn(reason + describe_gap(schema_, search.filter, views, wrapper_.services.clock(),
                                            wrapper_.source.ttl));
}

}  // namespace formsql
