#include "cache/cache.hpp"

#include <algorithm>
#include <map>

#include "base/assert.hpp"
#include "base/error.hpp"
#include "cache/store/codec.hpp"
#include "cache/views/reconcile.hpp"
#include "capabilities/forms/sql_text.hpp"

namespace formsql {
namespace {

// The index also yields views that do not match. One search checks at most this many candidates, and treats
// the rest as misses.
constexpr size_t kMaxCandidates = 8192;

// Checking up to this many candidates directly is faster than searching the index again.
constexpr size_t kFewCandidates = 12;

constexpr std::string_view kScoringMetadata = "scoring";

/// Whether the view alone, with no tuple shared, is over `budget`. It may count a repeated row twice.
bool exceeds(const View& view, int64_t budget) {
    if (static_cast<int64_t>(view.rows->footprint()) + 1024 < budget) return false;
    int64_t bytes = view_bytes(view);
    for (const Row& row : view.rows->rows())
        bytes += kBytesPerTuple + static_cast<int64_t>(encode_row(row).size());
    return bytes > budget;
}

Schema names_only(const StoredSource& source) {
    std::vector<Column> columns;
    columns.reserve(source.columns.size());
    for (const std::string& name : source.columns) columns.push_back({name});
    return {source.name, std::move(columns)};
}

}  // namespace

Cache::Cache(std::unique_ptr<Store> store, std::unique_ptr<Policy> policy, int64_t budget)
    : budget_(budget),
      label_(store->label()),
      coordinator_(store->coordinator()),
      store_(std::move(store)),
      policy_(std::move(policy)) {}

Cache::~Cache() {
    try {
        if (!pending_uses_.empty()) write([] {});
    } catch (const std::exception&) {
        // Uses only guide eviction, so losing them is harmless.
    }
}

void Cache::write(const std::function<void()>& change) {
    recent_.forget_searches();
    try {
        Transaction transaction(*store_, Transaction::Writing);
        const std::vector<Usage> latest = store_->usages(UsageOrder::MostRecent, 1);
        tick_ = latest.empty() ? 0 : latest.front().used;
        is_scoring_ =
            !policy_->scoring().empty() && store_->metadata(0, kScoringMetadata) == policy_->scoring();
        record_pending_uses();
        change();
        transaction.commit();
    } catch (...) {
        recent_ = {};  // It may hold the ids of views that were rolled back, which the store can reuse.
        throw;
    }
}

void Cache::catch_up() {
    const MutexLock lock(mutex_);
    check_store_version();
}

void Cache::check_store_version() {
    const int64_t version = store_->version();
    if (version != version_) recent_.forget_searches();
    version_ = version;
}

std::vector<ViewPtr> Cache::find(const SourceRef& source, const Region& region, Relation relation,
                                 size_t limit, Time since) {
    const MutexLock lock(mutex_);
    const std::vector<ViewId>* candidates = nullptr;
    if (relation == Relation::Same || relation == Relation::Containing)
        candidates = few_candidates(source, neighbourhood_of(*source.schema, region), Relation::Overlapping);
    if (relation == Relation::Same && candidates == nullptr)
        candidates = few_candidates(source, region, relation);
    std::optional<Transaction> transaction;
    if (candidates == nullptr) {
        transaction.emplace(*store_, Transaction::Reading);
        return search(source, region, relation, limit, since);
    }
    std::vector<ViewPtr> found;
    for (const ViewId id : *candidates) {
        if (!transaction && !recent_.get(id)) transaction.emplace(*store_, Transaction::Reading);
        ViewPtr view = view_by_id(id);
        if (view && found.size() < limit && view->fetched_at >= since &&
            is_related(view->region, relation, region))
            found.push_back(std::move(view));
    }
    return found;
}

/// The ids that the index yields for `region`; null if there are more than kFewCandidates. Either result is
/// remembered until the store changes.
const std::vector<ViewId>* Cache::few_candidates(const SourceRef& source, const Region& region,
                                                 Relation relation) {
    std::string key(1, static_cast<char>(relation));
    append_digit(key, source.id);
    key += encode_region(region);
    const std::vector<ViewId>* known = recent_.find_search(key);
    if (known == nullptr) {
        std::vector<ViewId> ids;
        const Transaction transaction(*store_, Transaction::Reading);
        const std::unique_ptr<ViewCursor> cursor = store_->cursor();
        search_index(*cursor, source.id, *source.schema, region, relation, [&] {
            ids.push_back(cursor->id());
            return ids.size() <= kFewCandidates;
        });
        known = &recent_.remember_search(std::move(key), std::move(ids));
    }
    return known->size() <= kFewCandidates ? known : nullptr;
}

ViewPtr Cache::view_by_id(ViewId id) {
    if (ViewPtr recent = recent_.get(id)) return recent;
    ViewPtr view = store_->view(id);
    if (view) recent_.put(view);
    return view;
}

std::vector<ViewPtr> Cache::search(const SourceRef& source, const Region& region, Relation relation,
                                   size_t limit, Time since) {
    std::vector<ViewPtr> found;
    size_t candidates = 0;
    const std::unique_ptr<ViewCursor> cursor = store_->cursor();
    search_index(*cursor, source.id, *source.schema, region, relation, [&] {
        mutex_.assume_held();
        const ViewPtr view = view_by_id(cursor->id());
        if (view && view->fetched_at >= since && is_related(view->region, relation, region))
            found.push_back(view);
        if (found.size() >= limit) return false;
        ++candidates;
        return candidates < kMaxCandidates || limit > kMaxCandidates;
    });
    return found;
}

ViewPtr Cache::find_key(const SourceRef& source, const Row& key, Time since) {
    const MutexLock lock(mutex_);
    const Transaction transaction(*store_, Transaction::Reading);
    std::optional<KeyedRow> found = std::move(store_->rows_with_keys(source, {key}).front());
    if (!found || found->seen_at < since) return nullptr;
    // A site may have added the row to a search that did not ask for it, where no later search corrects it.
    // Any newer view that should have the row lacks it, or the row would have been seen since.
    const Region place = region_of(found->row, *source.schema);
    if (!search(source, place, Relation::Containing, 1, found->seen_at + Duration(1)).empty()) return nullptr;
    Region region;
    for (const size_t column : source.schema->key()) {
        region = region.with(column, ValueSet::of((*source.schema)[column].type, {found->row[column]}));
    }
    return make_view(std::move(region), {std::move(found->row)}, found->seen_at, 0);
}

ViewPtr Cache::pin(const ViewPtr& view, size_t width) {
    if (view->rows) return view;
    const MutexLock lock(mutex_);
    if (ViewPtr known = recent_.get(view->id); known && known->rows) return known;
    const Transaction transaction(*store_, Transaction::Reading);
    return with_rows(view, width);
}

ViewPtr Cache::with_rows(const ViewPtr& view, size_t width) {
    if (view->rows) return view;
    std::optional<std::vector<Row>> rows = store_->rows(view->id);
    const auto misshapen = [&](const Row& row) { return row.size() != width; };
    if (!rows || std::ssize(*rows) != view->row_count || std::any_of(rows->begin(), rows->end(), misshapen)) {
        recent_.forget_searches();
        return nullptr;
    }
    auto pinned = std::make_shared<View>(*view);
    pinned->rows = std::make_shared<const RowSet>(std::move(*rows));
    recent_.put(pinned);
    return pinned;
}

void Cache::count_use(ViewId id) {
    const MutexLock lock(mutex_);
    Uses& uses = pending_uses_[id];
    ++uses.count;
    uses.last = ++uses_counted_;
}

std::optional<Usage> Cache::usage(ViewId id) {
    const MutexLock lock(mutex_);
    const Transaction transaction(*store_, Transaction::Reading);
    std::optional<Usage> found = store_->usage(id);
    if (found && pending_uses_.contains(id)) found->hits += pending_uses_.at(id).count;
    return found;
}

void Cache::record_pending_uses() {
    std::vector<std::pair<ViewId, Uses>> uses(pending_uses_.begin(), pending_uses_.end());
    pending_uses_.clear();
    std::sort(uses.begin(), uses.end(),
              [](const auto& a, const auto& b) { return a.second.last < b.second.last; });
    for (const auto& [id, use] : uses) record_use(id, use.count);
}

void Cache::record_use(ViewId id, int64_t hits) {
    std::optional<Usage> usage = store_->usage(id);
    if (!usage) return;
    tick_ += std::max<int64_t>(hits, 1);
    usage->used = tick_;
    usage->hits += hits;
    if (is_scoring_) usage->score = policy_->score(*store_, *usage);
    store_->update(*usage);
}

void Cache::add(const SourceRef& source, const std::vector<ViewPtr>& views) {
    for (const ViewPtr& view : views)
        FORMSQL_ASSERT(view->rows && view->rows->has_width(source.schema->size()));
    const MutexLock lock(mutex_);
    write([&] {
        mutex_.assume_held();
        for (const ViewPtr& view : views) {
            if (was_invalidated(source, *view) || !correct_overlapping(source, *view)) continue;
            correct_moved_rows(source, *view);
            insert(source, *view);
        }
    });
}

/// Stores a view and evicts others to make room. Returns its id, or 0 if it is larger than the whole budget.
ViewId Cache::insert(const SourceRef& source, const View& view) {
    FORMSQL_ASSERT(view.rows && std::ssize(view.rows->rows()) == view.row_count);
    if (exceeds(view, budget_)) {
        make_room(0, view.fetched_at);
        return 0;
    }
    // Evict before the first insert too: the budget may have been lowered because the store is full.
    if (!has_enforced_budget_) {
        has_enforced_budget_ = true;
        make_room(0, view.fetched_at);
    }
    auto stored = std::make_shared<View>(view);
    stored->id = store_->insert(source, view);
    record_use(stored->id, 0);
    make_room(stored->id, view.fetched_at);
    recent_.put(stored);
    return stored->id;
}

void Cache::remove(ViewId id) {
    store_->remove(id);
    recent_.forget(id);
}

/// Scores all views, unless that has been done. It is put off until the first eviction, because scores can be
/// costly and a cache that never fills needs none.
void Cache::start_scoring() {
    if (policy_->scoring().empty() || is_scoring_) return;
    is_scoring_ = true;
    store_->set_metadata(0, kScoringMetadata, policy_->scoring());
    for (Usage usage : store_->usages(UsageOrder::Oldest, kAll)) {
        usage.score = policy_->score(*store_, usage);
        store_->update(usage);
    }
}

/// Evicts views until the store fits the budget. Expired views go first, whatever the policy, and `newest`
/// last.
void Cache::make_room(ViewId newest, Time now) {
    for (StoreTotals totals = store_->totals(); totals.bytes > budget_; totals = store_->totals()) {
        if (totals.views <= (newest == 0 ? 0 : 1)) return remove(newest);
        start_scoring();
        const Usage stalest = first_other(*store_, UsageOrder::FirstToExpire, newest);
        remove(stalest.expires < now ? stalest.id : policy_->victim(*store_, newest));
    }
}

std::optional<std::string> Cache::metadata(SourceId source, std::string_view name) {
    const MutexLock lock(mutex_);
    const Transaction transaction(*store_, Transaction::Reading);
    return store_->metadata(source, name);
}

void Cache::set_metadata(SourceId source, const std::map<std::string, std::string>& entries) {
    const MutexLock lock(mutex_);
    write([&] {
        mutex_.assume_held();
        for (const auto& [name, value] : entries) store_->set_metadata(source, name, value);
    });
}

void Cache::edit(const std::function<void(const Editor&)>& change) {
    const MutexLock lock(mutex_);
    write([&] { change(Editor(*this)); });
}

std::vector<StoredSource> Cache::sources() {
    const MutexLock lock(mutex_);
    const Transaction transaction(*store_, Transaction::Reading);
    return store_->sources();
}

void Cache::for_each_view(const SourceRef& source, Time since,
                          const std::function<void(const View&)>& visit) {
    for (const ViewPtr& view : find(source, Region(), Relation::Overlapping, kAll, since)) {
        if (const ViewPtr pinned = pin(source, view)) visit(*pinned);
    }
}

std::vector<std::string> Cache::verify() {
    const MutexLock lock(mutex_);
    check_store_version();
    const Transaction transaction(*store_, Transaction::Reading);
    return store_->verify();
}

std::vector<ListedView> Cache::list() {
    const MutexLock lock(mutex_);
    if (!pending_uses_.empty()) write([] {});
    check_store_version();
    const Transaction transaction(*store_, Transaction::Reading);
    std::map<SourceId, Schema> schemas;
    for (const StoredSource& source : store_->sources()) schemas.emplace(source.id, names_only(source));
    std::vector<ListedView> views;
    for (const Usage& usage : store_->usages(UsageOrder::Oldest, kAll)) {
        const ViewPtr view = store_->view(usage.id);
        if (!view || !schemas.contains(usage.source)) continue;  // Another worker is changing the store.
        const Schema& schema = schemas.at(usage.source);
        views.push_back({schema.name(), to_sql(view->region, schema), view, usage});
    }
    return views;
}

StoreTotals Cache::totals() {
    const MutexLock lock(mutex_);
    check_store_version();
    const Transaction transaction(*store_, Transaction::Reading);
    return store_->totals();
}

}  // namespace formsql
