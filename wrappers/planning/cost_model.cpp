#include "wrappers/planning/cost_model.hpp"

#include <algorithm>

#include "base/hash.hpp"
#include "cache/store/codec.hpp"

namespace formsql {
namespace {

// The records. A visit is a run of searches under one binding; a shape is a choice of columns to bind.
enum SourceSlot : size_t { kPageSize, kSearches, kSearchRequests, kPagesSeen, kBytesSeen, kOtherWorkers };
enum ShapeSlot : size_t { kBindings, kVisits, kDemand, kWidePages, kWideSearches, kShapeSince };
enum BindingSlot : size_t { kOwner, kSpent, kSpentInVisit, kOwnPages, kAsked, kBindingSince, kLastVisit };

constexpr const char* kSourceNote = "costs";

// Bindings share this many notes, so that the notes stay small whatever is asked.
constexpr uint64_t kBindingNotes = 4096;
constexpr size_t kMaxSavingsRemembered = 100'000;

// Twice as many visits are expected as have been seen, and at least this many.
constexpr double kMinHorizon = 200;

// What a binding is expected to cost from now on, for each request that it has cost.
constexpr double kFutureOverPast = 1.5;

// Until some binding has been returned to, hope for a return fades with each new one.
constexpr double kDoubt = 1;
constexpr double kMaxReturnsOnHope = 2;

constexpr double kMaxLeeway = 4;
constexpr double kSearchesToLearnFrom = 4;

// The searches of several workers interleave, so a visit may then be broken by this many others.
constexpr double kMaxBreaks = 10;

uint64_t hash_of(const Region& region) {
    return stable_hash(encode_region(region));
}

/// A double holds 53 bits.
double tag_of(const Region& region) {
    return static_cast<double>(hash_of(region) >> 12U) + 1;
}

/// From how often visits have come back, how many bindings there are; from that, the visits that each will
/// get.
double expected_returns(double visits, double bindings) {
    const double returns = visits - bindings;
    const double population = std::max(bindings, visits * bindings / (2 * returns + kDoubt));
    const double expected = std::max(2 * visits, kMinHorizon) / population;
    return returns > 0 ? expected : std::min(expected, kMaxReturnsOnHope);
}

}  // namespace

CostModel::~CostModel() {
    try {
        save();
    } catch (const std::exception&) {
        // Only estimates are lost.
    }
}

CostModel::Record& CostModel::record(const std::string& name) {
    const auto [found, is_new] = records_.try_emplace(name);
    if (!is_new || cache_ == nullptr) return found->second;
    const std::optional<std::string> note =
        writing_ != nullptr ? writing_->metadata(source_.id, name) : cache_->metadata(source_.id, name);
    const Row values = note ? decode_row(*note) : Row();
    for (size_t i = 0; i < std::min(values.size(), found->second.size()); ++i)
        found->second.at(i) = values[i].is_number() ? values[i].number() : 0;
    return found->second;
}

CostModel::Record& CostModel::shape_record(const Region& binding) {
    std::string name = "shape";
    for (const Region::Side& side : binding.sides()) name += " " + std::to_string(side.column);
    Record& shape = record(name);
    const auto now = static_cast<double>(clock_().count());
    if (now - shape[kShapeSince] > static_cast<double>(source_.ttl.count())) {
        shape[kBindings] = shape[kVisits] = shape[kDemand] = 0;
        shape[kShapeSince] = now;
    }
    return shape;
}

CostModel::Record& CostModel::binding_record(const Region& binding) {
    const double since = shape_record(binding)[kShapeSince];
    Record& own = record("binding " + std::to_string(hash_of(binding) % kBindingNotes));
    if (own[kOwner] != tag_of(binding)) own = {tag_of(binding)};
    if (std::exchange(own[kBindingSince], since) != since) own[kSpent] = own[kSpentInVisit] = own[kAsked] = 0;
    return own;
}

bool CostModel::is_same_visit(const Record& shape, const Record& own) {
    const double breaks = record(kSourceNote)[kOtherWorkers] > 0 ? kMaxBreaks : 0;
    return own[kAsked] != 0 && shape[kVisits] - own[kLastVisit] <= breaks;
}

int64_t CostModel::page_size() {
    const std::lock_guard lock(mutex_);
    return static_cast<int64_t>(record(kSourceNote)[kPageSize]);
}

double CostModel::requests_per_search() {
    const std::lock_guard lock(mutex_);
    const Record& costs = record(kSourceNote);
    return (costs[kSearchRequests] + 1) / (costs[kSearches] + 1);
}

double CostModel::bytes_per_page() {
    const std::lock_guard lock(mutex_);
    const Record& costs = record(kSourceNote);
    return std::max(costs[kBytesSeen], 0.0) / std::max(1.0, costs[kPagesSeen]);
}

CostEstimate CostModel::estimate(const Region& binding) {
    const std::lock_guard lock(mutex_);
    const Record& shape = shape_record(binding);
    const Record& own = binding_record(binding);
    CostEstimate estimate{.pages = {}, .pages_are_its_own = own[kOwnPages] > 0, .spent = own[kSpent]};
    if (shape[kWideSearches] > 0)
        estimate.pages =
            estimate.pages_are_its_own ? own[kOwnPages] : shape[kWidePages] / shape[kWideSearches];
    if (cache_ == nullptr || shape[kVisits] == 0) return estimate;
    const bool same_visit = is_same_visit(shape, own);
    const double per_visit = shape[kDemand] / shape[kVisits];
    const double bindings = shape[kBindings] + (own[kAsked] == 0 ? 1 : 0);
    const double rest_of_visit = std::max(0.0, per_visit - (same_visit ? own[kSpentInVisit] : 0) - 1);
    const double visits = shape[kVisits] + (same_visit ? 0 : 1);
    const double by_others = visits > 1 ? rest_of_visit + per_visit * expected_returns(visits, bindings) : 0;
    estimate.future_requests = std::max(kFutureOverPast * own[kSpent], by_others);
    // Where the bindings in use do not all fit, one is likely to be evicted before it is asked again.
    const Record& costs = record(kSourceNote);
    const double bytes =
        bindings * estimate.pages.value_or(1) * costs[kBytesSeen] / std::max(1.0, costs[kPagesSeen]);
    estimate.future_requests *= std::min(1.0, static_cast<double>(cache_->budget()) / std::max(1.0, bytes));
    const double average_pages = shape[kWidePages] / std::max(1.0, shape[kWideSearches]);
    if (visits > bindings && average_pages > 0 && average_pages <= estimate.future_requests)
        estimate.leeway = kMaxLeeway;
    return estimate;
}

bool CostModel::is_new() {
    const std::lock_guard lock(mutex_);
    const Record& costs = record(kSourceNote);
    return std::max(costs[kPagesSeen], costs[kSearches]) < kSearchesToLearnFrom;
}

void CostModel::note(std::function<void()> event) {
    event();
    if (cache_ != nullptr) events_.push_back(std::move(event));
}

void CostModel::note_search(int64_t pages, int64_t page_size, const std::vector<Row>& rows, bool is_narrow) {
    const double rows_a_page = static_cast<double>(rows.size()) / static_cast<double>(pages);
    const auto row_bytes =
        static_cast<double>(rows.empty() ? 0 : kBytesPerTuple + std::ssize(encode_row(rows.front())));
    const std::lock_guard lock(mutex_);
    note([=, this] {
        Record& costs = record(kSourceNote);
        if (page_size > 0) costs[kPageSize] = static_cast<double>(page_size);
        costs[kSearches] += is_narrow ? 1 : 0;
        costs[kSearchRequests] += is_narrow ? static_cast<double>(pages) : 0;
        costs[kPagesSeen] += row_bytes > 0 ? 1 : 0;
        costs[kBytesSeen] += std::max(costs[kPageSize], rows_a_page) * row_bytes;
    });
}

void CostModel::count_ask(const Region& binding, double requests, bool paid) {
    Record& shape = shape_record(binding);
    Record& own = binding_record(binding);
    if (!is_same_visit(shape, own)) {
        shape[kVisits] += 1;
        own[kSpentInVisit] = 0;
    }
    if (std::exchange(own[kAsked], 1) == 0) shape[kBindings] += 1;

    own[kLastVisit] = shape[kVisits];
    shape[kDemand] += requests;
    own[kSpentInVisit] += requests;
    if (paid) own[kSpent] += requests;
}

void CostModel::note_narrow_requests(const Region& binding, double requests) {
    const std::lock_guard lock(mutex_);
    note([=, this] { count_ask(binding, requests, true); });
}

void CostModel::note_other_workers(int64_t count) {
    const std::lock_guard lock(mutex_);
    if (record(kSourceNote)[kOtherWorkers] != static_cast<double>(count))
        note([=, this] { record(kSourceNote)[kOtherWorkers] = static_cast<double>(count); });
}

void CostModel::note_saving(const Region& binding, const Region& native) {
    const std::lock_guard lock(mutex_);
    if (savings_.size() < kMaxSavingsRemembered && savings_.insert(hash_of(native)).second)
        note([=, this] { count_ask(binding, 1, false); });
}

void CostModel::note_pages(const Region& binding, int64_t pages) {
    const std::lock_guard lock(mutex_);
    note([=, this] {
        Record& shape = shape_record(binding);
        Record& own = binding_record(binding);
        if (own[kOwnPages] == 0) shape[kWideSearches] += 1;
        shape[kWidePages] += static_cast<double>(pages) - own[kOwnPages];
        own[kOwnPages] = static_cast<double>(pages);
        own[kSpent] = 0;
    });
}

/// On the records as they are stored now.
void CostModel::replay(const Cache::Editor& editor) {
    const auto done = [this](const Cache::Editor* /*editor*/) {
        writing_ = nullptr;
        records_.clear();
    };
    const std::unique_ptr<const Cache::Editor, decltype(done)> replaying(writing_ = &editor, done);
    for (const std::function<void()>& event : std::exchange(events_, {})) event();
    for (const auto& [name, values] : records_)
        editor.set_metadata(source_.id, name, encode_row(Row(values.begin(), values.end())));
}

void CostModel::save() {
    const std::lock_guard lock(mutex_);
    if (cache_ != nullptr) records_.clear();
    if (!events_.empty()) cache_->edit([this](const Cache::Editor& editor) { replay(editor); });
}

}  // namespace formsql
