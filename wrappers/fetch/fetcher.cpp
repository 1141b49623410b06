#include "wrappers/fetch/fetcher.hpp"

#include "capabilities/forms/sql_text.hpp"
#include "wrappers/fetch/split.hpp"
#include "wrappers/search/revalidation.hpp"

namespace formsql {

/// A search that has left the queue: it is under way, or waits for another statement's.
struct Fetcher::ActiveSearch {
    PlannedSearch planned;
    RequestGroupPtr group;
    Time started{};
    InFlightSearches::Claim claim = {};
    bool reads_up_to_cap = false;  ///< The search is known to be capped, and --partial takes what it gives.
};

Fetcher::Fetcher(Wrapper& wrapper, StatementContext& context, StatementViews& views, Gaps& gaps,
                 FetchPlan plan)
    : wrapper_(wrapper),
      context_(context),
      views_(views),
      gaps_(gaps),
      recorder_(wrapper, context, views),
      limited_(plan.limited),
      queue_(std::move_iterator(plan.searches.begin()), std::move_iterator(plan.searches.end())) {}

void Fetcher::stay_offline() {
    for (const PlannedSearch& planned : queue_) {
        give_up(planned,
                make_error(ErrorCode::NotCached, "{}: --offline, and the cache does not hold all of: {}",
                           name(), to_sql(planned.natives.front().filter, wrapper_.schema())));
    }
}

void Fetcher::send_more() {
    // There are twice as many searches as connections, so that none is idle while a page is read.
    const size_t max_active = limited_ != nullptr ? 1 : 2 * wrapper_.description.request.limits.concurrency;
    while (active_count_ + deferred_.size() < max_active && !done()) {
        auto group = std::make_shared<RequestGroup>(RequestGroup{context_.budget, name()});
        const auto active =
            std::make_shared<ActiveSearch>(ActiveSearch{std::move(queue_.front()), std::move(group)});
        queue_.pop_front();
        if (start(active)) ++active_count_;
    }
}

void Fetcher::put_first(const std::vector<PlannedSearch>& searches) {
    queue_.insert(queue_.begin(), searches.begin(), searches.end());
}

bool Fetcher::has_enough() {
    return limited_ != nullptr && std::ssize(views_.read(*limited_)) >= limited_->request.limit;
}

/// Drops the native queries whose rows have become available since planning. Returns whether any is left.
bool Fetcher::still_needed(PlannedSearch& planned) {
    if (planned.is_renewal) return true;
    if (planned.is_widened())
        return std::any_of(planned.instead_of.begin(), planned.instead_of.end(),
                           [&](PlannedSearch& narrow) { return still_needed(narrow); });
    std::erase_if(planned.natives, [&](const NativeQuery& native) { return views_.try_hold(native); });
    return !planned.natives.empty();
}

/// Sends the search, or waits for another statement's. Returns false if it is no longer needed.
bool Fetcher::start(const ActiveSearchPtr& active) {
    active->claim = {};
    if (!still_needed(active->planned)) return false;
    const bool is_learning =
        active->planned.may_be_replanned && context_.options.widen && wrapper_.cost_model.is_new();
    active->claim = wrapper_.in_flight.claim(context_, active->planned, is_learning);
    if (!active->claim.granted()) {
        wrapper_.services.event_loop.after(active->group, active->claim.wait,
                                           [this, active] { after_waiting(active); });
        return true;
    }
    // Another worker may have stored the rows and released its lease between our look and our claim.
    if (active->claim.lease && !still_needed(active->planned)) {
        active->claim = {};
        return false;
    }
    send(active);
    return true;
}

void Fetcher::send(const ActiveSearchPtr& active) {
    std::erase_if(active->planned.instead_of,
                  [](const PlannedSearch& narrow) { return narrow.natives.empty(); });
    active->started = wrapper_.services.clock();
    // The search owns its group, so a strong pointer here would make a cycle.
    active->group->on_failure = [this, weak = std::weak_ptr(active)](const Error& error) {
        fail(*weak.lock(), error);
    };
    wrapper_.services.event_loop.after(active->group, {}, [this, active] {
        run_search(wrapper_.site, active->group, search_for(*active),
                   [this, active](SearchResult result) { finish(active, std::move(result)); });
    });
}

void Fetcher::after_waiting(const ActiveSearchPtr& active) {
    if (active->planned.may_be_replanned) {
        deferred_.push_back(std::move(active->planned));
    } else if (start(active)) {
        return;
    }
    release(*active);
}

Search Fetcher::search_for(const ActiveSearch& active) {
    Search search{.terms = active.planned.terms(),
                  .max_pages = active.planned.max_pages,
                  .stops_at_cap = !active.reads_up_to_cap && limited_ == nullptr,
                  .earlier = cached_pages(active.planned)};
    if (context_.options.refresh) search.trusts_memory_since = active.started;
    if (limited_ != nullptr) search.enough = enough_for_limit(active.planned);
    return search;
}

/// The pages of an expired view of the same search, which the site may confirm as unchanged.
std::vector<Page> Fetcher::cached_pages(const PlannedSearch& planned) const {
    Cache* cache = wrapper_.services.cache;
    if (cache == nullptr || context_.options.refresh || planned.natives.size() > 1) return {};
    const std::vector<ViewPtr> same =
        cache->find(wrapper_.source, planned.natives.front().region, Relation::Same, 1, Time::min());
    if (same.empty() || same.front()->annotation.empty()) return {};
    const ViewPtr pinned = cache->pin(wrapper_.source, same.front());
    return pinned ? pages_of(*pinned) : std::vector<Page>();
}

/// Makes a callback that is given each page of the search, and returns true once the limited plan has enough
/// rows.
std::function<bool(const std::vector<Row>&)> Fetcher::enough_for_limit(const PlannedSearch& planned) {
    const auto is_in_search = [&planned](const Row& row) {
        return std::any_of(planned.natives.begin(), planned.natives.end(),
                           [&](const NativeQuery& native) { return native.region.contains(row); });
    };
    const auto is_wanted = [&wanted = limited_->request.conjunctions](const Row& row) {
        return std::any_of(wanted.begin(), wanted.end(),
                           [&](const Region& region) { return region.contains(row); });
    };
    const std::vector<const Row*> available = views_.read(*limited_);
    const int64_t elsewhere = std::count_if(available.begin(), available.end(),
                                            [&](const Row* row) { return !is_in_search(*row); });
    return [is_in_search, is_wanted,
            needed = limited_->request.limit - elsewhere](const std::vector<Row>& rows) mutable {
        needed -= std::count_if(rows.begin(), rows.end(),
                                [&](const Row& row) { return is_in_search(row) && is_wanted(row); });
        return needed <= 0;
    };
}

void Fetcher::finish(const ActiveSearchPtr& active, SearchResult result) {
    const PlannedSearch& planned = active->planned;
    active->group->on_failure = nullptr;
    if (active->claim.lease)
        wrapper_.cost_model.observe_other_workers(
            wrapper_.services.cache->coordinator()->other_worker_count(wrapper_.source.id));
    recorder_.observe(planned, result);

    if (result.end == SearchResult::End::Complete) {
        if (planned.amend) planned.amend(result.rows);
        recorder_.keep(planned, std::move(result), active->started);
    } else if (planned.is_widened()) {
        put_first(planned.instead_of);
    } else if (result.end == SearchResult::End::Stopped) {
        recorder_.keep_incomplete(planned, std::move(result.rows));
    } else if (handle_cap(active, std::move(result.rows))) {
        return;
    }
    release(*active);
}

/// Deals with a search that met the site's cap after `rows`. Returns true if it has been started again.
bool Fetcher::handle_cap(const ActiveSearchPtr& active, std::vector<Row> rows) {
    const PlannedSearch& planned = active->planned;
    if (const std::vector<PlannedSearch> parts = split_capped(wrapper_.schema(), planned, rows);
        !parts.empty()) {
        put_first(parts);
        return false;
    }
    // The search stopped as soon as its total showed the cap, but --partial wants all that the site gives.
    if (context_.options.partial && std::ssize(rows) < cap() && !active->reads_up_to_cap) {
        active->reads_up_to_cap = true;
        return start(active);
    }
    if (limited_ == nullptr || !enough_for_limit(planned)(rows)) give_up(planned, cap_error(planned));
    recorder_.keep_incomplete(planned, std::move(rows));
    return false;
}

Error Fetcher::cap_error(const PlannedSearch& planned) const {
    const Region& region = planned.natives.front().region;
    return make_error(ErrorCode::Incomplete,
                      "{}: the site gives at most {} rows for a search, and the form cannot split this one "
                      "further: {}. Add a condition, or take what there is with --partial. A search is split "
                      "by a range or a domain, in a column that has nullable = false.",
                      name(), cap(), region.sides().empty() ? "all rows" : to_sql(region, wrapper_.schema()));
}

void Fetcher::fail(ActiveSearch& active, const Error& error) {
    if (active.planned.is_widened()) {
        recorder_.observe_failure(active.planned);
        put_first(active.planned.instead_of);
    } else if (active.planned.on_failure && !context_.options.partial) {
        active.planned.on_failure(error.prefixed(name()));
        queue_.clear();
    } else {
        give_up(active.planned, error.prefixed(name()));
    }
    release(active);
}

/// Fails the statement, unless --partial lets it go on without the search.
void Fetcher::give_up(const PlannedSearch& planned, const Error& error) {
    if (!context_.options.partial) throw wrapper_.description.secrets.hide(error);
    for (const NativeQuery& native : planned.natives) gaps_.add(native, error.what());
}

void Fetcher::release(ActiveSearch& active) {
    // Workers that wait for our last search should see its costs as soon as they may go on.
    if (active.claim.lease && active_count_ == 1 && queue_.empty()) wrapper_.cost_model.save();
    active.claim = {};
    --active_count_;
    send_more();
}

}  // namespace formsql
