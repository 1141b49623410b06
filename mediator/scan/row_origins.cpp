#include "mediator/scan/row_origins.hpp"

#include "cache/matching/read_views.hpp"
#include "capabilities/forms/sql_text.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxOrigins = 40;
constexpr size_t kMaxConditions = 8;

RowOrigin row_origin_of(const Scan& scan, const NativeQueryPlan& part) {
    const Schema& schema = scan.reader->wrapper().schema();
    const auto text = [&](const Region& region) { return abridged(to_sql(region, schema), 300); };
    RowOrigin origin{schema.name(), text(part.native.filter), part.match.type, part.native.region};
    const int64_t rows = std::ssize(scan.reader->views().read({scan.plan.request, {part}}));
    if (part.reads_cache()) {
        std::vector<const Row*> cached;
        read_views(schema, part.match.views, part.native.filter, cached);
        origin.cached_rows = std::min<int64_t>(rows, std::ssize(cached));
        for (const ViewPtr& view : part.match.views) {
            if (origin.views.size() < kMaxConditions) origin.views.push_back(text(view->region));
        }
    }
    origin.fetched_rows = rows - origin.cached_rows;
    for (const NativeQuery& search : part.searches) {
        if (origin.searches.size() < kMaxConditions) origin.searches.push_back(text(search.region));
    }
    return origin;
}

}  // namespace

std::vector<RowOrigin> row_origins_of(const ScanScheduler& scheduler) {
    std::vector<RowOrigin> origins;
    std::map<std::string, RowOrigin> rest;
    for (const Scan* scan : scheduler.scans()) {
        for (const NativeQueryPlan& part : scan->plan.parts) {
            RowOrigin origin = row_origin_of(*scan, part);
            if (origins.size() < kMaxOrigins) {
                origins.push_back(std::move(origin));
                continue;
            }
            RowOrigin& sum =
                rest.try_emplace(origin.source, RowOrigin{origin.source, "all others", origin.match})
                    .first->second;
            sum.match = std::max(sum.match, origin.match);
            sum.cached_rows += origin.cached_rows;
            sum.fetched_rows += origin.fetched_rows;
        }
    }
    for (auto& [source, sum] : rest) origins.push_back(std::move(sum));
    return origins;
}

}  // namespace formsql
