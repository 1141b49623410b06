#include "mediator/scan/scan_scheduler.hpp"

#include "cache/store/codec.hpp"

namespace formsql {
namespace {

constexpr int kMaxRuleDepth = 4;

/// Throws if a hidden column is bound in only some regions. It is NULL where it is not bound, so a row could
/// come twice.
void check_hidden_columns(const Schema& schema, const std::vector<Region>& regions) {
    for (size_t column = 0; column < schema.size(); ++column) {
        if (schema[column].shown) continue;
        const auto binds = [&](const Region& region) { return region.on(column) != nullptr; };
        if (std::any_of(regions.begin(), regions.end(), binds) &&
            !std::all_of(regions.begin(), regions.end(), binds))
            throw hidden_column_error(schema, column);
    }
}

bool is_surely_bound(const Schema& schema, const Region& region) {
    for (size_t column = 0; column < schema.size(); ++column) {
        if (schema[column].must_be_bound() &&
            (region.on(column) == nullptr || !region.on(column)->values().count()))
            return false;
    }
    return true;
}

/// One batch for each source, in the order in which the scans first name it.
std::vector<FetchBatch> batches_for(const std::vector<Scan*>& scans) {
    std::vector<SourceReader*> readers;
    std::map<SourceReader*, std::vector<const Plan*>> plans;
    for (const Scan* scan : scans) {
        if (!plans.contains(scan->reader)) readers.push_back(scan->reader);
        plans[scan->reader].push_back(&scan->plan);
    }
    std::vector<FetchBatch> batches;
    batches.reserve(readers.size());
    for (SourceReader* reader : readers) batches.push_back(reader->plan_fetch(plans[reader]));
    return batches;
}

}  // namespace

ScanScheduler::ScanScheduler(Catalog& catalog, QueryOptions options, Warn warn)
    : catalog_(catalog),
      context_{options, std::move(warn), {.max_requests = options.max_requests}},
      cross_source_rules_(catalog,
                          [this](std::string_view source) -> SourceReader& { return reader(source); }) {}

SourceReader& ScanScheduler::reader(std::string_view source) {
    Wrapper& wrapper = catalog_.wrapper(source);
    CrossSourceMatcher cross_source_matcher;
    if (context_.options.matching >= Matching::Knowledge)
        cross_source_matcher = [this, &wrapper](const NativeQuery& query) {
            return cross_source_rules_.match(wrapper.schema(), query);
        };
    return readers_.try_emplace(&wrapper, wrapper, context_, std::move(cross_source_matcher)).first->second;
}

bool ScanScheduler::can_supply(const Schema& schema, const Region& region,
                               const std::vector<size_t>& columns) {
    return std::all_of(columns.begin(), columns.end(), [&](size_t column) {
        return cross_source_rules_.supplier(schema, region, {column}).has_value();
    });
}

/// Narrows each region that leaves a mandatory column unbound to the values that a rule supplies from another
/// source. Returns nothing if those values have not been fetched yet.
std::optional<std::vector<Region>> ScanScheduler::with_supplied_values(const Schema& schema,
                                                                       std::vector<Region> regions,
                                                                       int depth) {
    if (depth > kMaxRuleDepth || std::all_of(regions.begin(), regions.end(), [&](const Region& region) {
            return is_surely_bound(schema, region);
        }))
        return regions;
    std::vector<Region> bound;
    for (Region& region : regions) {
        const std::vector<size_t> unbound = unbound_columns(schema, region);
        const std::optional<Containment> rule =
            unbound.empty() ? std::nullopt : cross_source_rules_.supplier(schema, region, unbound);
        if (!rule) {
            bound.push_back(std::move(region));
            continue;
        }
        Dnf listing = Dnf::nothing();
        std::string key = rule->outer->source;
        for (const Region& part : rule->outer_regions(region)) {
            listing.add(Dnf(part));
            key += encode_region(part);
        }
        Scan* values = find_or_plan(
            suppliers_.try_emplace(key, TableReference{rule->outer->source, {listing}}).first->second,
            Region(), depth + 1);
        if (values != nullptr) values->supplying_rule = rule->rule->text;
        if (values == nullptr || !values->ready) return std::nullopt;
        const auto narrowed = with_supplied_values(
            schema, cross_source_rules_.supplied(*rule, region, values->rows).value_or(std::vector{region}),
            depth + 1);
        if (!narrowed) return std::nullopt;
        bound.insert(bound.end(), narrowed->begin(), narrowed->end());
    }
    return bound;
}

/// Returns the scan for these constraints, and plans it if it is new. Returns null if it cannot be planned
/// yet.
Scan* ScanScheduler::find_or_plan(const TableReference& reference, const Region& given, int depth) {
    std::pair key(&reference, given.sides().empty() ? std::string() : encode_region(given));
    if (const auto known = scans_.find(key); known != scans_.end()) return &known->second;
    // After a miss, SQLite continues with incomplete rows, so it may ask for scans that the answer does not
    // need. A scan of the reference that missed first, or one that `given` does not narrow, will most likely
    // be needed. Any other waits for the next pass.
    if (depth == 0 && !pass_is_complete() && first_to_miss_ != &reference &&
        !std::all_of(reference.restriction.rows.regions().begin(), reference.restriction.rows.regions().end(),
                     [&](const Region& region) { return given.contains(region); })) {
        return nullptr;
    }
    SourceReader& source = reader(reference.source);
    const Schema& schema = source.wrapper().schema();
    ScanRequest request = reference.restriction.request_for(given);
    check_hidden_columns(schema, request.conjunctions);
    std::optional<std::vector<Region>> bound =
        with_supplied_values(schema, std::move(request.conjunctions), depth);
    if (!bound) return nullptr;
    request.conjunctions = std::move(*bound);

    Scan& scan = scans_.emplace(std::move(key), Scan{&reference, &source, source.plan(std::move(request))})
                     .first->second;
    in_order_.push_back(&scan);
    if (scan.plan.complete()) {
        scan.rows = source.answer(scan.plan);
        scan.ready = true;
    } else if (blocking_) {
        fetch({&scan});
    } else {
        missed_.push_back(&scan);
        if (pass_is_complete()) first_to_miss_ = &reference;
    }
    return &scan;
}

const std::vector<const Row*>* ScanScheduler::scan(const TableReference& reference, const Region& given) {
    static const std::vector<const Row*> none;
    if (given.empty()) return &none;
    if (missed() >= max_misses_) return nullptr;
    const Scan* found = find_or_plan(reference, given, 0);
    return found != nullptr ? &found->rows : &none;
}

DetailReader& ScanScheduler::detail_reader(std::string_view source, size_t index) {
    return detail_reader(reader(source), index);
}

DetailReader& ScanScheduler::detail_reader(SourceReader& list, size_t index) {
    return detail_readers_.try_emplace({&list, index}, list, index).first->second;
}

const Value* ScanScheduler::detail(const TableReference& reference, const Row& row, size_t column) {
    static const Value null;
    SourceReader& list = reader(reference.source);
    const std::vector<DetailSpec>& details = list.wrapper().description.details;
    const auto spec = std::find_if(details.begin(), details.end(), [&](const DetailSpec& detail) {
        return std::find(detail.columns.begin(), detail.columns.end(), column) != detail.columns.end();
    });
    DetailReader& pages = detail_reader(list, static_cast<size_t>(spec - details.begin()));
    if (const Value* known = pages.value(row, column)) return known;
    // After any other miss, a row may have got this far only because other rows are missing.
    if (!pass_is_complete() && (!missed_.empty() || first_to_miss_ != &reference)) return &null;
    if (missed() >= max_misses_ || missed_pages_ >= max_missed_pages_) return nullptr;
    const size_t before = pages.wanted_count();
    pages.want(row);
    if (blocking_) {
        fetch({});
        return pages.value(row, column);
    }
    missed_pages_ += pages.wanted_count() - before;
    first_to_miss_ = &reference;
    return &null;
}

/// The searches for these scans, and for the detail pages that are wanted.
std::vector<FetchBatch> ScanScheduler::batches_with_details(const std::vector<Scan*>& scans) {
    std::vector<FetchBatch> batches = batches_for(scans);
    for (auto& [key, pages] : detail_readers_) {
        if (pages.wanted_count() == 0) continue;
        std::vector<const Plan*> plans;
        for (const Scan* scan : in_order_) {
            if (scan->reader == key.first) plans.push_back(&scan->plan);
        }
        batches.push_back(pages.plan_fetch(plans));
    }
    return batches;
}

void ScanScheduler::fetch(const std::vector<Scan*>& scans) {
    SourceReader::fetch(batches_with_details(scans));
    for (auto& [key, pages] : detail_readers_) pages.finish_fetch();
    missed_pages_ = 0;
    for (Scan* scan : scans) {
        scan->rows = scan->reader->answer(scan->plan);
        scan->ready = true;
    }
}

/// Discards all scans if a row has contradicted a rule that a plan relied on. Returns whether it did.
bool ScanScheduler::discard_scans_if_rule_dropped() {
    bool rule_dropped = false;
    for (auto& [wrapper, source] : readers_) {
        if (source.rule_was_contradicted()) rule_dropped = true;
    }
    if (!rule_dropped) return false;
    outdated_.push_back(std::move(scans_));
    scans_.clear();
    in_order_.clear();
    return true;
}

std::vector<FetchBatch> ScanScheduler::plan_missed() {
    return batches_with_details(missed_);
}

bool ScanScheduler::fetch_missed() {
    const bool again = !pass_is_complete();
    first_to_miss_ = nullptr;
    if (again) {
        const std::vector<Scan*> to_fetch = std::move(missed_);
        missed_.clear();
        std::vector<Scan*> answered;
        std::copy_if(in_order_.begin(), in_order_.end(), std::back_inserter(answered),
                     std::mem_fn(&Scan::ready));
        fetch(to_fetch);
        // A row that an earlier scan has read may have changed, and must not come in both versions.
        for (Scan* scan : answered) scan->reader->bring_up_to_date(scan->plan, scan->rows);
    } else if (context_.budget.requests > 0) {
        for (auto& [wrapper, source] : readers_) cross_source_rules_.check(source);
    }
    return discard_scans_if_rule_dropped() || again;
}

}  // namespace formsql
