#include "mediator/scan/row_origins.hpp"

#include "cache/matching/read_views.hpp"
#include "capabilities/forms/sql_text.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxPortions = 40;
constexpr size_t kMaxConditions = 8;

Portion portion_of(const Scan& scan, const Part& part) {
    const Schema& schema = scan.inquiry->wrapper().schema();
    const auto text = [&](const Region& region) { return abridged(to_sql(region, schema), 300); };
    Portion portion{schema.name(), text(part.native.filter), part.match.type, part.native.region};
    const int64_t rows = std::ssize(scan.inquiry->read({scan.plan.conjunctions, {part}}));
    if (!part.already_fetched && (part.match.complete() || part.is_remainder)) {
        std::vector<const Row*> cached;
        read_views(schema, part.match.views, part.native.filter, cached);
        portion.cached_rows = std::min<int64_t>(rows, std::ssize(cached));
        for (const ViewPtr& view : part.match.views) {
            if (portion.views.size() < kMaxConditions) portion.views.push_back(text(view->region));
        }
    }
    portion.fetched_rows = rows - portion.cached_rows;
    for (const NativeQuery& search : part.searches) {
        if (portion.searches.size() < kMaxConditions) portion.searches.push_back(text(search.region));
    }
    return portion;
}

}  // namespace

std::vector<Portion> portions_of(const Run& run) {
    std::vector<Portion> portions;
    std::map<std::string, Portion> rest;
    for (const Scan* scan : run.scans()) {
        for (const Part& part : scan->plan.parts) {
            Portion own = portion_of(*scan, part);
            if (portions.size() < kMaxPortions) {
                portions.push_back(std::move(own));
                continue;
            }
            Portion& sum =
                rest.try_emplace(own.source, Portion{own.source, "all others", own.match}).first->second;
            sum.match = std::max(sum.match, own.match);
            sum.cached_rows += own.cached_rows;
            sum.fetched_rows += own.fetched_rows;
        }
    }
    for (auto& [source, sum] : rest) portions.push_back(std::move(sum));
    return portions;
}

}  // namespace formsql
