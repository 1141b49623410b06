#include "wrappers/planning/cost_records.hpp"

#include "base/hash.hpp"
#include "cache/store/codec.hpp"

#include <cmath>
#include <tuple>

namespace formsql {

namespace {

constexpr const char* kSourceRecordName = "costs";
// Wide searches share this many records, so that the metadata stays small whatever is asked.
constexpr uint64_t kDemandRecords = 4096;
// The searches of several workers interleave, so a visit may then be interrupted by this many other visits.
constexpr double kMaxBreaks = 10;

// A record is stored as a row of eight reals: its members in the order listed here, and then zeros.
constexpr size_t kStoredWidth = 8;

auto stored_members(SourceCosts& r) {
    return std::tie(r.page_size, r.narrow_searches, r.narrow_requests, r.pages_sampled, r.bytes_sampled,
                    r.other_workers);
}

auto stored_members(ShapeDemand& r) {
    return std::tie(r.distinct_searches, r.visits, r.requests, r.pages, r.searches_sized, r.since);
}

auto stored_members(WideSearchDemand& r) {
    return std::tie(r.tag, r.spent, r.spent_in_visit, r.pages, r.was_visited, r.since, r.last_visit);
}

template <class Member>
double to_stored(Member member) {
    if constexpr (std::is_same_v<Member, Time>) {
        return static_cast<double>(member.count());
    } else {
        return static_cast<double>(member);
    }
}

/// A damaged number reads as zero, since no answer depends on it.
template <class Member>
void from_stored(const Value& value, Member& member) {
    const double number = value.is_number() ? value.number() : 0;
    if constexpr (std::is_same_v<Member, double>) {
        member = number;
    } else {
        member = Member(number >= 0 && number < 0x1p62 ? std::llround(number) : 0);
    }
}

template <class Record>
std::string encode_record(Record record) {
    Row row = std::apply([](auto... members) { return Row{to_stored(members)...}; }, stored_members(record));
    row.resize(kStoredWidth, 0.0);
    return encode_row(row);
}

template <class Record>
Record decode_record(const std::optional<std::string>& bytes) {
    Row row = bytes ? decode_row(*bytes) : Row();
    row.resize(kStoredWidth);
    Record record;
    size_t next = 0;
    std::apply([&](auto&... members) { (from_stored(row[next++], members), ...); }, stored_members(record));
    return record;
}

template <class Record>
Record& find_or_load(std::map<std::string, Record>& records, const std::string& name,
                     const CostRecords::Loader& load) {
    const auto found = records.find(name);
    return found != records.end() ? found->second
                                  : records.emplace(name, decode_record<Record>(load(name))).first->second;
}

}  // namespace

SourceCosts& CostRecords::source() {
    if (!source_) source_ = decode_record<SourceCosts>(load_(kSourceRecordName));
    return *source_;
}

ShapeDemand& CostRecords::shape_of(const Region& wide) {
    std::string name = "shape";
    for (const Region::Side& side : wide.sides()) name += " " + std::to_string(side.column);
    ShapeDemand& shape = find_or_load(shapes_, name, load_);
    if (const Time now = clock_(); now - shape.since > ttl_) {
        shape.distinct_searches = shape.visits = shape.requests = 0;
        shape.since = now;
    }
    return shape;
}

WideSearchDemand& CostRecords::demand_for(const Region& wide) {
    const Time since = shape_of(wide).since;
    const uint64_t hash = stable_hash(encode_region(wide));
    const uint64_t tag = (hash >> 12U) + 1;  // It is stored as a double, which holds 53 bits.
    WideSearchDemand& demand =
        find_or_load(demands_, "binding " + std::to_string(hash % kDemandRecords), load_);
    if (demand.tag != tag) demand = {.tag = tag};
    if (demand.since != since) {
        demand.spent = demand.spent_in_visit = 0;
        demand.was_visited = false;
        demand.since = since;
    }
    return demand;
}

bool CostRecords::continues_visit(const ShapeDemand& shape, const WideSearchDemand& demand) {
    const double breaks = source().other_workers > 0 ? kMaxBreaks : 0;
    return demand.was_visited && shape.visits - demand.last_visit <= breaks;
}

void CostRecords::apply(const CostObservation& observation) {
    std::visit([this](const auto& one) { this->add(one); }, observation);
}

void CostRecords::add(const SearchEnded& search) {
    SourceCosts& costs = source();
    if (search.page_size > 0) costs.page_size = search.page_size;
    if (search.is_narrow) {
        costs.narrow_searches += 1;
        costs.narrow_requests += static_cast<double>(search.pages);
    }
    if (search.row_bytes > 0) {
        costs.pages_sampled += 1;
        costs.bytes_sampled +=
            std::max(static_cast<double>(costs.page_size), search.rows_per_page) * search.row_bytes;
    }
}

void CostRecords::add(const NarrowSearchNeeded& need) {
    ShapeDemand& shape = shape_of(need.wide);
    WideSearchDemand& demand = demand_for(need.wide);
    if (!continues_visit(shape, demand)) {
        shape.visits += 1;
        demand.spent_in_visit = 0;
    }
    if (!demand.was_visited) shape.distinct_searches += 1;
    demand.was_visited = true;
    demand.last_visit = shape.visits;
    shape.requests += need.requests;
    demand.spent_in_visit += need.requests;
    if (need.was_sent) demand.spent += need.requests;
}

void CostRecords::add(const WideSearchSized& size) {
    ShapeDemand& shape = shape_of(size.wide);
    WideSearchDemand& demand = demand_for(size.wide);
    if (demand.pages == 0) shape.searches_sized += 1;
    shape.pages += static_cast<double>(size.pages) - demand.pages;
    demand.pages = static_cast<double>(size.pages);
    demand.spent = 0;
}

void CostRecords::add(const WorkersCounted& workers) {
    source().other_workers = workers.others;
}

std::map<std::string, std::string> CostRecords::encoded() const {
    std::map<std::string, std::string> all;
    if (source_) all.emplace(kSourceRecordName, encode_record(*source_));
    for (const auto& [name, shape] : shapes_) all.emplace(name, encode_record(shape));
    for (const auto& [name, demand] : demands_) all.emplace(name, encode_record(demand));
    return all;
}

void CostRecords::forget() {
    source_.reset();
    shapes_.clear();
    demands_.clear();
}

}  // namespace formsql
