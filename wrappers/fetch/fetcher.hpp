// Fetcher, which carries out the FetchPlan of one source. It sends a few searches at a time, so that those
// which complete are kept whatever happens to the rest, and may make later ones unnecessary.
//
// It never plans. It falls back on the narrower searches that a widened one names, and splits a search that
// meets the site's cap. A search that overlaps another statement's is deferred: it is handed back to the
// caller, who can plan it again against what that statement has cached.
#pragma once

#include "wrappers/fetch/gaps.hpp"
#include "wrappers/fetch/recorder.hpp"

#include <deque>

namespace formsql {

class Fetcher {
public:
    Fetcher(Wrapper& wrapper, StatementContext& context, StatementViews& views, Gaps& gaps, FetchPlan plan);

    int64_t min_requests() const { return limited_ != nullptr ? 1 : std::ssize(queue_); }

    /// Fails every search without sending it, for --offline.
    void stay_offline();

    /// Starts searches, each of which starts the next as it ends. Call it only from a step of the event loop.
    void send_more();

    // Call take_deferred(), put_first() and done() only between runs of the event loop.
    std::vector<PlannedSearch> take_deferred() { return std::exchange(deferred_, {}); }
    void put_first(const std::vector<PlannedSearch>& searches);
    bool done() { return queue_.empty() || has_enough(); }

private:
    struct ActiveSearch;
    using ActiveSearchPtr = std::shared_ptr<ActiveSearch>;

    const std::string& name() const { return wrapper_.description.name(); }
    int64_t cap() const { return wrapper_.description.results.cap.value_or(kUnlimited); }

    bool has_enough();
    bool still_needed(PlannedSearch& planned);
    bool start(const ActiveSearchPtr& active);
    void send(const ActiveSearchPtr& active);
    void after_waiting(const ActiveSearchPtr& active);
    Search search_for(const ActiveSearch& active);
    std::vector<Page> cached_pages(const PlannedSearch& planned) const;
    std::function<bool(const std::vector<Row>&)> enough_for_limit(const PlannedSearch& planned);
    void finish(const ActiveSearchPtr& active, SearchResult result);
    bool handle_cap(const ActiveSearchPtr& active, std::vector<Row> rows);
    Error cap_error(const PlannedSearch& planned) const;
    void fail(ActiveSearch& active, const Error& error);
    void give_up(const PlannedSearch& planned, const Error& error);
    void release(ActiveSearch& active);

    Wrapper& wrapper_;
    StatementContext& context_;
    StatementViews& views_;
    Gaps& gaps_;
    Recorder recorder_;
    const Plan* limited_;  // See FetchPlan::limited.
    std::deque<PlannedSearch> queue_;
    std::vector<PlannedSearch> deferred_;
    size_t active_count_ = 0;
};

}  // namespace formsql
