#include "wrappers/planning/cost_model.hpp"

#include "base/hash.hpp"
#include "cache/store/codec.hpp"

namespace formsql {

namespace {

constexpr size_t kMaxSavingsRemembered = 100'000;
// Twice as many visits are expected as have been seen, and at least this many.
constexpr double kMinHorizon = 200;
// A wide search is expected to cost this much from now on, for each request that it has cost.
constexpr double kFutureOverPast = 1.5;
// Until users have returned to some wide search, each new one lowers the expected returns.
constexpr double kReturnsAssumed = 1;
constexpr double kMaxReturnsUnseen = 2;
constexpr double kMaxLeeway = 4;
constexpr double kSearchesToLearnFrom = 4;

/// Estimates how many wide searches there are from how often visits have repeated one, and from that, how
/// many visits each will get.
double expected_returns(double visits, double distinct) {
    const double returns = visits - distinct;
    const double population = std::max(distinct, visits * distinct / (2 * returns + kReturnsAssumed));
    const double expected = std::max(2 * visits, kMinHorizon) / population;
    return returns > 0 ? expected : std::min(expected, kMaxReturnsUnseen);
}

/// A shape's counts as they will be once the current search has been made.
struct NextVisit {
    double visits;
    double distinct;
    double spent_in_visit;
};

NextVisit next_visit(const ShapeDemand& shape, const WideSearchDemand& demand, bool continues) {
    return {shape.visits + (continues ? 0 : 1), shape.distinct_searches + (demand.was_visited ? 0 : 1),
            continues ? demand.spent_in_visit : 0};
}

/// The requests that narrower searches will take in future, estimated from the history of this wide search or
/// of its shape, whichever gives more.
double future_requests(const ShapeDemand& shape, const WideSearchDemand& demand, const NextVisit& next) {
    const double per_visit = shape.requests / shape.visits;
    const double rest_of_visit = std::max(0.0, per_visit - next.spent_in_visit - 1);
    const double by_shape =
        next.visits > 1 ? rest_of_visit + per_visit * expected_returns(next.visits, next.distinct) : 0;
    return std::max(kFutureOverPast * demand.spent, by_shape);
}

}  // namespace

CostModel::CostModel(const SourceRef& source, Cache* cache, const Clock& clock)
    : source_(source),
      cache_(cache),
      clock_(clock),
      records_(
          [cache, id = source.id](const std::string& name) {
              return cache != nullptr ? cache->metadata(id, name) : std::nullopt;
          },
          clock, source.ttl) {}

CostModel::~CostModel() {
    try {
        save();
    } catch (const std::exception&) {
        // Only estimates are lost.
    }
}

int64_t CostModel::page_size() {
    const MutexLock lock(mutex_);
    return records_.source().page_size;
}

double CostModel::requests_per_search() {
    const MutexLock lock(mutex_);
    const SourceCosts& costs = records_.source();
    return (costs.narrow_requests + 1) / (costs.narrow_searches + 1);
}

double CostModel::bytes_per_page() {
    const MutexLock lock(mutex_);
    return std::max(records_.source().bytes_per_page(), 0.0);
}

bool CostModel::is_new() {
    const MutexLock lock(mutex_);
    const SourceCosts& costs = records_.source();
    return std::max(costs.pages_sampled, costs.narrow_searches) < kSearchesToLearnFrom;
}

CostEstimate CostModel::estimate(const Region& wide) {
    const MutexLock lock(mutex_);
    const ShapeDemand& shape = records_.shape_of(wide);
    const WideSearchDemand& demand = records_.demand_for(wide);
    const double average_pages = shape.pages / std::max(1.0, shape.searches_sized);
    CostEstimate estimate{.pages = {}, .pages_are_measured = demand.pages > 0, .spent = demand.spent};
    if (shape.searches_sized > 0) estimate.pages = estimate.pages_are_measured ? demand.pages : average_pages;
    if (cache_ == nullptr || shape.visits == 0) return estimate;

    const NextVisit next = next_visit(shape, demand, records_.continues_visit(shape, demand));
    // Where the wide searches in use do not all fit, one is likely to be evicted before it is asked again.
    const double bytes = next.distinct * estimate.pages.value_or(1) * records_.source().bytes_per_page();
    const double share_kept = std::min(1.0, static_cast<double>(cache_->budget()) / std::max(1.0, bytes));
    estimate.future_requests = future_requests(shape, demand, next) * share_kept;
    if (next.visits > next.distinct && average_pages > 0 && average_pages <= estimate.future_requests)
        estimate.leeway = kMaxLeeway;
    return estimate;
}

void CostModel::observe(CostObservation observation) {
    records_.apply(observation);
    if (cache_ != nullptr) unsaved_.push_back(std::move(observation));
}

void CostModel::observe_search(int64_t pages, int64_t page_size, const std::vector<Row>& rows,
                               bool is_narrow) {
    const double rows_per_page = static_cast<double>(rows.size()) / static_cast<double>(pages);
    const auto row_bytes =
        static_cast<double>(rows.empty() ? 0 : kBytesPerTuple + std::ssize(encode_row(rows.front())));
    const MutexLock lock(mutex_);
    observe(SearchEnded{pages, page_size, rows_per_page, row_bytes, is_narrow});
}

void CostModel::observe_narrow_requests(const Region& wide, double requests) {
    const MutexLock lock(mutex_);
    observe(NarrowSearchNeeded{.wide = wide, .requests = requests, .was_sent = true});
}

void CostModel::observe_other_workers(int64_t count) {
    const MutexLock lock(mutex_);
    if (records_.source().other_workers != count) observe(WorkersCounted{count});
}

void CostModel::observe_saving(const Region& wide, const Region& native) {
    const MutexLock lock(mutex_);
    if (savings_counted_.size() < kMaxSavingsRemembered &&
        savings_counted_.insert(stable_hash(encode_region(native))).second)
        observe(NarrowSearchNeeded{.wide = wide, .requests = 1, .was_sent = false});
}

void CostModel::observe_pages(const Region& wide, int64_t pages) {
    const MutexLock lock(mutex_);
    observe(WideSearchSized{wide, pages});
}

void CostModel::save() {
    if (cache_ == nullptr) return;
    const MutexLock lock(mutex_);
    records_.forget();
    if (unsaved_.empty()) return;
    // Other processes may have changed the records, so the observations are applied again to what is stored
    // now.
    cache_->edit([this](const Cache::Editor& editor) {
        mutex_.assume_held();
        CostRecords stored([&](const std::string& name) { return editor.metadata(source_.id, name); }, clock_,
                           source_.ttl);
        std::vector<CostObservation> observations;
        observations.swap(unsaved_);
        for (const CostObservation& observation : observations) stored.apply(observation);
        for (const auto& [name, bytes] : stored.encoded()) editor.set_metadata(source_.id, name, bytes);
    });
}

}  // namespace formsql
