#include "mediator/scan/scan_scheduler.hpp"

#include "cache/store/codec.hpp"
#include "wrappers/fetch/fetcher.hpp"

namespace formsql {
namespace {

constexpr int kMaxRulesInARow = 4;

/// A hidden column is NULL where it is not bound, so a condition on it would drop rows for no reason.
void check_hidden_columns(const Schema& schema, const Restriction& restriction,
                          const std::vector<Region>& regions) {
    for (size_t column = 0; column < schema.size(); ++column) {
        if (schema[column].shown) continue;
        const auto binds = [&](const Region& region) { return region.on(column) != nullptr; };
        const bool required = std::find(restriction.required.begin(), restriction.required.end(), column) !=
                              restriction.required.end();
        if (!std::all_of(regions.begin(), regions.end(), binds) &&
            (required || std::any_of(regions.begin(), regions.end(), binds))) {
            throw hidden_column_error(schema, column);
        }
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

}  // namespace

Run::Run(Catalog& catalog, AskOptions options, Warn warn)
    : catalog_(catalog),
      errand_{options, std::move(warn), {.max_requests = options.max_requests}},
      across_(catalog, [this](std::string_view source) -> Inquiry& { return inquiry(source); }) {}

Inquiry& Run::inquiry(std::string_view source) {
    Wrapper& wrapper = catalog_.wrapper(source);
    Inquiry::Lender lender;
    if (errand_.options.matching >= Matching::Knowledge)
        lender = [this, &wrapper](const NativeQuery& query) { return across_.lend(wrapper.schema(), query); };
    return inquiries_.try_emplace(&wrapper, wrapper, errand_, std::move(lender)).first->second;
}

bool Run::can_supply(const Schema& schema, const Region& region, const std::vector<size_t>& columns) {
    return std::all_of(columns.begin(), columns.end(),
                       [&](size_t column) { return across_.supplier(schema, region, {column}).has_value(); });
}

/// Nothing if the values are not at hand yet.
std::optional<std::vector<Region>> Run::with_supplied_values(const Schema& schema,
                                                             std::vector<Region> regions, int depth) {
    if (depth > kMaxRulesInARow || std::all_of(regions.begin(), regions.end(), [&](const Region& region) {
            return is_surely_bound(schema, region);
        }))
        return regions;
    std::vector<Region> bound;
    for (Region& region : regions) {
        const std::vector<size_t> unbound = unbound_columns(schema, region);
        const std::optional<Containment> rule =
            unbound.empty() ? std::nullopt : across_.supplier(schema, region, unbound);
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
        Scan* values =
            find_or_plan(suppliers_.try_emplace(key, Slot{rule->outer->source, {listing}}).first->second,
                         Region(), depth + 1);
        if (values != nullptr) values->supplies = rule->rule->text;
        if (values == nullptr || !values->ready) return std::nullopt;
        const auto narrowed = with_supplied_values(
            schema, across_.supplied(*rule, region, values->rows).value_or(std::vector{region}), depth + 1);
        if (!narrowed) return std::nullopt;
        bound.insert(bound.end(), narrowed->begin(), narrowed->end());
    }
    return bound;
}

/// Null if it cannot be planned yet.
Scan* Run::find_or_plan(const Slot& slot, const Region& given, int depth) {
    std::pair key(&slot, given.sides().empty() ? std::string() : encode_region(given));
    if (const auto known = scans_.find(key); known != scans_.end()) return &known->second;
    // After a miss, SQLite goes on from rows that are not the true ones. What it then asks of the same slot,
    // or of another with no values of its own, will most likely be needed; the rest has to wait.
    if (depth == 0 && !is_sound() && first_to_miss_ != &slot &&
        !std::all_of(slot.restriction.rows.regions().begin(), slot.restriction.rows.regions().end(),
                     [&](const Region& region) { return given.contains(region); })) {
        return nullptr;
    }
    Inquiry& own = inquiry(slot.source);
    const Schema& schema = own.wrapper().schema();
    std::vector<Region> regions;
    for (const Region& region : slot.restriction.rows.regions()) {
        if (Region both = region.intersect(given); !both.empty()) regions.push_back(std::move(both));
    }
    check_hidden_columns(schema, slot.restriction, regions);
    std::optional<std::vector<Region>> bound = with_supplied_values(schema, std::move(regions), depth);
    if (!bound) return nullptr;
    Scan& scan =
        scans_.emplace(std::move(key), Scan{&slot, &own, own.plan(std::move(*bound), slot.restriction.limit)})
            .first->second;
    in_order_.push_back(&scan);
    if (scan.plan.complete()) {
        scan.rows = own.answer(scan.plan);
        scan.ready = true;
    } else if (blocking_) {
        fetch({&scan});
    } else {
        missed_.push_back(&scan);
        if (is_sound()) first_to_miss_ = &slot;
    }
    return &scan;
}

const std::vector<const Row*>& Run::scan(const Slot& slot, const Region& given) {
    static const std::vector<const Row*> none;
    if (given.empty()) return none;
    if (missed_.size() >= max_misses_) throw usage_error("this pass has missed enough");
    const Scan* found = find_or_plan(slot, given, 0);
    return found != nullptr ? found->rows : none;
}

void Run::fetch(const std::vector<Scan*>& scans) {
    std::vector<Order> orders;
    for (const Scan* scan : scans) {
        auto order = std::find_if(orders.begin(), orders.end(),
                                  [&](const Order& own) { return own.inquiry == scan->inquiry; });
        if (order == orders.end()) order = orders.insert(order, {scan->inquiry, {}});
        order->plans.push_back(&scan->plan);
    }
    formsql::fetch(orders);
    for (Scan* scan : scans) {
        scan->rows = scan->inquiry->answer(scan->plan);
        scan->ready = true;
    }
}

/// Plans that relied on a rule are void once a fetched row has contradicted it.
bool Run::forget_if_misled() {
    bool misled = false;
    for (auto& [wrapper, own] : inquiries_) misled = own.lost_a_rule() || misled;
    if (!misled) return false;
    outdated_.push_back(std::exchange(scans_, {}));
    in_order_.clear();
    return true;
}

bool Run::fetch_missed() {
    const bool again = std::exchange(first_to_miss_, nullptr) != nullptr;
    if (again) fetch(std::exchange(missed_, {}));
    if (!again && errand_.budget.requests > 0) {
        for (auto& [wrapper, own] : inquiries_) across_.check(own);
    }
    return forget_if_misled() || again;
}

}  // namespace formsql
