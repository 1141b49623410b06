#include "wrappers/fetch/fetcher.hpp"

#include <deque>

#include "capabilities/forms/sql_text.hpp"
#include "wrappers/fetch/recorder.hpp"
#include "wrappers/planning/split.hpp"
#include "wrappers/site/revalidation.hpp"

namespace formsql {
namespace {

using End = SearchResult::End;

/// Works through the searches of one source, a few at a time, so that those which complete are kept
/// whatever happens to the rest, and may spare later ones.
class Fetcher {
public:
    explicit Fetcher(const FetchBatch& order)
        : reader_(*order.reader),
          wrapper_(reader_.wrapper()),
          context_(reader_.context()),
          recorder_(reader_),
          limited_(order.plans.size() == 1 && order.plans.front()->request.is_limited() ? order.plans.front()
                                                                                        : nullptr) {
        for (PlannedSearch& fetch : reader_.schedule(order.plans)) queue_.push_back(std::move(fetch));
    }

    const std::string& name() const { return wrapper_.description.name(); }
    int64_t min_requests() const { return limited_ != nullptr ? 1 : std::ssize(queue_); }

    void stay_offline() {
        for (const PlannedSearch& fetch : queue_) {
            const Error error =
                make_error(ErrorCode::NotCached, "{}: --offline, and the cache does not hold all of: {}",
                           name(), to_sql(fetch.natives.front().filter, wrapper_.schema()));
            give_up(fetch, error);
        }
    }

    void pump() {
        // Twice the connections, so that one is never idle while a page is read.
        const size_t most = limited_ != nullptr ? 1 : 2 * wrapper_.description.request.limits.concurrency;
        while (active_ < most && !queue_.empty() && !has_enough()) {
            auto flight = std::make_shared<Flight>(
                Flight{std::move(queue_.front()),
                       std::make_shared<RequestGroup>(RequestGroup{context_.budget, name()})});
            queue_.pop_front();
            ++active_;
            if (!launch(flight)) --active_;
        }
    }

private:
    struct Flight {
        PlannedSearch fetch;
        RequestGroupPtr group;
        Time started{};
        InFlightSearches::Claim claim = {};
        bool takes_what_it_can = false;
    };
    using FlightPtr = std::shared_ptr<Flight>;

    bool has_enough() {
        return limited_ != nullptr && std::ssize(reader_.read(*limited_)) >= limited_->request.limit;
    }

    /// Drops what is at hand by now, and says whether anything is left.
    bool still_needed(PlannedSearch& fetch) {
        if (fetch.is_widened())
            return std::any_of(fetch.instead_of.begin(), fetch.instead_of.end(),
                               [&](PlannedSearch& own) { return still_needed(own); });
        std::erase_if(fetch.natives,
                      [&](const NativeQuery& native) { return reader_.obtain_without_asking(native); });
        return !fetch.natives.empty();
    }

    /// False if it needs no more steps.
    bool launch(const FlightPtr& flight) {
        flight->claim = {};
        if (!still_needed(flight->fetch)) return false;
        const bool is_learning =
            flight->fetch.may_be_replanned && context_.options.widen && wrapper_.cost_model.is_new();
        flight->claim = wrapper_.in_flight.claim(context_, flight->fetch, is_learning);
        if (!flight->claim.granted()) {
            wrapper_.site.event_loop().after(flight->group, flight->claim.wait,
                                             [this, flight] { try_again(flight); });
            return true;
        }
        // Another worker may have stored it and let go between the look and the claim.
        if (flight->claim.lease && !still_needed(flight->fetch)) {
            flight->claim = {};
            return false;
        }
        std::erase_if(flight->fetch.instead_of, [](const PlannedSearch& own) { return own.natives.empty(); });
        flight->started = wrapper_.services.clock();
        flight->group->on_failure = [this, own = std::weak_ptr(flight)](const Error& error) {
            fail(*own.lock(), error);
        };
        wrapper_.site.event_loop().after(flight->group, {}, [this, flight] {
            run_search(wrapper_.site, flight->group, search_for(*flight),
                       [this, flight](SearchResult result) { finish(flight, std::move(result)); });
        });
        return true;
    }

    void try_again(const FlightPtr& flight) {
        if (flight->fetch.may_be_replanned) put_first(reader_.replan(flight->fetch));
        if (flight->fetch.may_be_replanned || !launch(flight)) land(*flight);
    }

    Search search_for(const Flight& flight) {
        const PlannedSearch& fetch = flight.fetch;
        Search search{.terms = fetch.terms(),
                      .max_pages = fetch.max_pages,
                      .stops_at_cap = !flight.takes_what_it_can && limited_ == nullptr};
        if (limited_ != nullptr) search.enough = enough_for_limit(fetch);
        Cache* cache = wrapper_.services.cache;
        if (cache == nullptr || context_.options.refresh || fetch.natives.size() > 1) return search;
        for (const ViewPtr& old :
             cache->find(wrapper_.source, fetch.natives.front().region, Relation::Same, 1, Time::min())) {
            if (const ViewPtr pinned = old->revalidation.empty() ? nullptr : cache->pin(wrapper_.source, old))
                search.earlier = pages_of(*pinned);
        }
        return search;
    }

    std::function<bool(const std::vector<Row>&)> enough_for_limit(const PlannedSearch& fetch) {
        const auto brings = [&fetch](const Row& row) {
            return std::any_of(fetch.natives.begin(), fetch.natives.end(),
                               [&](const NativeQuery& native) { return native.region.contains(row); });
        };
        const std::vector<const Row*> at_hand = reader_.read(*limited_);
        const int64_t elsewhere =
            std::count_if(at_hand.begin(), at_hand.end(), [&](const Row* row) { return !brings(*row); });
        return [this, brings,
                needed = limited_->request.limit - elsewhere](const std::vector<Row>& rows) mutable {
            const std::vector<Region>& wanted = limited_->request.conjunctions;
            for (const Row& row : rows) {
                if (brings(row) && std::any_of(wanted.begin(), wanted.end(),
                                               [&](const Region& region) { return region.contains(row); }))
                    --needed;
            }
            return needed <= 0;
        };
    }

    void finish(const FlightPtr& flight, SearchResult result) {
        const PlannedSearch& fetch = flight->fetch;
        flight->group->on_failure = nullptr;
        if (flight->claim.lease)
            wrapper_.cost_model.note_other_workers(
                wrapper_.services.cache->coordinator()->others_at(wrapper_.source.id));
        recorder_.learn(fetch, result);
        if (result.end == End::Complete) {
            recorder_.keep(fetch, std::move(result), flight->started);
        } else if (fetch.is_widened()) {
            put_first(fetch.instead_of);
        } else if (result.end == End::Stopped) {
            recorder_.keep_incomplete(fetch, std::move(result.rows));
        } else if (std::vector<PlannedSearch> parts = split_capped(wrapper_.schema(), fetch, result.rows);
                   !parts.empty()) {
            put_first(parts);
        } else if (context_.options.partial && std::ssize(result.rows) < cap() &&
                   !std::exchange(flight->takes_what_it_can, true)) {
            if (launch(flight)) return;
        } else {
            if (limited_ == nullptr || !enough_for_limit(fetch)(result.rows))
                give_up(fetch, cap_error(fetch));
            recorder_.keep_incomplete(fetch, std::move(result.rows));
        }
        land(*flight);
    }

    int64_t cap() const { return wrapper_.description.results.cap.value_or(kUnlimited); }

    Error cap_error(const PlannedSearch& fetch) const {
        const Region& region = fetch.natives.front().region;
        return make_error(
            ErrorCode::Incomplete,
            "{}: the site gives at most {} rows for a search, and the form cannot split this one further: "
            "{}. "
            "Add a condition, or take what there is with --partial. A search is split by a range or a "
            "domain, "
            "in a column that has nullable = false.",
            name(), cap(), region.sides().empty() ? "all rows" : to_sql(region, wrapper_.schema()));
    }

    void fail(Flight& flight, const Error& error) {
        if (flight.fetch.is_widened()) {
            recorder_.learn_failure(flight.fetch);
            put_first(flight.fetch.instead_of);
        } else {
            give_up(flight.fetch, error.prefixed(name()));
        }
        land(flight);
    }

    void give_up(const PlannedSearch& fetch, const Error& error) {
        if (!context_.options.partial) throw Error(error);
        for (const NativeQuery& native : fetch.natives) reader_.do_without(native, error.what());
    }

    void put_first(const std::vector<PlannedSearch>& fetches) {
        queue_.insert(queue_.begin(), fetches.begin(), fetches.end());
    }

    void land(Flight& flight) {
        // Workers that wait for the last search are to see what it has taught.
        if (flight.claim.lease && active_ == 1 && queue_.empty()) wrapper_.cost_model.save();
        flight.claim = {};
        --active_;
        pump();
    }

    SourceReader& reader_;
    Wrapper& wrapper_;
    StatementContext& context_;
    Recorder recorder_;
    const Plan* limited_;  // null unless some of its rows will do
    std::deque<PlannedSearch> queue_;
    size_t active_ = 0;
};

}  // namespace

void fetch(const std::vector<FetchBatch>& orders) {
    if (orders.empty()) return;
    StatementContext& context = orders.front().reader->context();
    std::deque<Fetcher> fetchers(orders.begin(), orders.end());
    int64_t least = 0;
    for (Fetcher& fetcher : fetchers) {
        if (context.options.offline) {
            fetcher.stay_offline();
        } else {
            context.budget.expect(least += fetcher.min_requests(), fetcher.name());
        }
    }
    if (context.options.offline) return;
    orders.front().reader->wrapper().services.event_loop.run(context.budget, [&] {
        for (Fetcher& fetcher : fetchers) fetcher.pump();
    });
    for (const FetchBatch& order : orders) order.reader->wrapper().cost_model.save();
}

}  // namespace formsql
