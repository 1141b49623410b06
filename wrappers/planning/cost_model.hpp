#pragma once

#include <unordered_set>

#include "cache/cache.hpp"
#include "capabilities/forms/naturalise.hpp"

namespace formsql {

/// What is expected of a binding: a search with only some columns filled in, under which narrower ones fall.
struct CostEstimate {
    std::optional<double> pages;     ///< of the binding's whole search
    bool pages_are_its_own = false;  ///< and not the average of others like it
    double spent = 0;                ///< on narrower searches under it so far
    double future_requests = 0;      ///< that narrower searches under it will take after this statement

    /// How many times that it may be worth if it turns out larger than the others, since a large binding
    /// draws more and dearer searches. 1 unless users return to bindings, and an average one repays them.
    double leeway = 1;
};

/// What searches of one source cost, and how often a binding is asked again. It lasts in the cache's notes.
/// Thread-safe. No answer depends on it.
class CostModel {
public:
    /// `cache` may be null, and then nothing fetched now saves a later request.
    CostModel(const SourceRef& source, Cache* cache, Clock clock)
        : source_(source), cache_(cache), clock_(std::move(clock)) {}
    CostModel(const CostModel&) = delete;
    CostModel& operator=(const CostModel&) = delete;
    ~CostModel();

    /// The rows of a full page; 0 if none has been seen.
    int64_t page_size();

    /// The average requests of a search; 1 before any.
    double requests_per_search();

    /// What one page of results takes up in the cache; 0 before any.
    double bytes_per_page();

    /// Whether so little is known that it is worth waiting to see what another worker's search shows.
    bool is_new();

    CostEstimate estimate(const Region& binding);

    void note_search(int64_t pages, int64_t page_size, const std::vector<Row>& rows, bool is_narrow);
    void note_narrow_requests(const Region& binding, double requests);
    void note_other_workers(int64_t count);
    void note_pages(const Region& binding, int64_t pages);

    /// A view of `binding` has answered `native`, which would otherwise have been sent.
    void note_saving(const Region& binding, const Region& native);

    /// Adds what has been noted here to what other processes have, and takes up what they have.
    void save();

private:
    /// A few numbers under a note's name. They start again from zero when they are older than the ttl.
    using Record = std::array<double, 8>;

    Record& record(const std::string& name);
    Record& shape_record(const Region& binding);
    Record& binding_record(const Region& binding);
    bool is_same_visit(const Record& shape, const Record& own);
    void note(std::function<void()> event);
    void count_ask(const Region& binding, double requests, bool paid);
    void replay(const Cache::Editor& editor);

    SourceRef source_;
    Cache* cache_;
    Clock clock_;
    std::mutex mutex_;
    std::map<std::string, Record> records_;
    std::vector<std::function<void()>> events_;  // each has changed the records since they were read
    const Cache::Editor* writing_ = nullptr;     // set while they are replayed
    std::unordered_set<uint64_t> savings_;
};

}  // namespace formsql
