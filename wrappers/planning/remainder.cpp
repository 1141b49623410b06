#include "wrappers/planning/remainder.hpp"

#include "wrappers/planning/schedule.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxPieces = 64;

/// Splits each piece that has several ranges in a column into one piece per range, where the form takes
/// ranges.
std::vector<Region> split_by_ranges(const Schema& schema, std::vector<Region> pieces) {
    for (size_t column = 0; column < schema.size(); ++column) {
        if (!schema[column].takes(Operator::GreaterEqual) && !schema[column].takes(Operator::Greater))
            continue;
        std::vector<Region> unsplit;
        unsplit.swap(pieces);
        for (const Region& piece : unsplit) {
            const Constraint* constraint = piece.on(column);
            const std::vector<Interval> ranges = constraint != nullptr && !constraint->values().has_null()
                                                     ? constraint->values().intervals()
                                                     : std::vector<Interval>();
            const bool splits = ranges.size() > 1 && pieces.size() + ranges.size() <= kMaxPieces;
            if (!splits) pieces.push_back(piece);
            for (size_t i = 0; splits && i < ranges.size(); ++i) {
                pieces.push_back(piece.intersect(
                    Region::where(column, ValueSet::spanning(schema[column].type, {ranges[i]}))));
            }
        }
    }
    return pieces;
}

/// The searches that fetch `pieces`. Returns nothing unless each search is narrower than `whole`.
std::optional<std::vector<NativeQuery>> searches_for(const Schema& schema, const NativeQuery& whole,
                                                     const std::vector<Region>& pieces) {
    std::vector<NativeQuery> searches;
    for (const Region& piece : pieces) {
        std::optional<std::vector<NativeQuery>> natives = try_naturalise(schema, piece);
        if (!natives) return std::nullopt;
        for (NativeQuery& search : *natives) {
            const Region returned = search.region.intersect(schema.universe());
            if (!whole.region.contains(returned) || returned == whole.region.intersect(schema.universe()))
                return std::nullopt;
            searches.push_back(std::move(search));
        }
    }
    return without_contained(schema, std::move(searches));
}

bool overlap(const std::vector<NativeQuery>& searches) {
    for (size_t i = 0; i < searches.size(); ++i) {
        for (size_t j = 0; j < i; ++j) {
            if (searches[i].region.intersects(searches[j].region)) return true;
        }
    }
    return false;
}

/// Whether the searches cost no more than the whole one. Each search after the first may add one page that is
/// not full, so the cached rows that they avoid must fill as many pages.
bool pays(const std::vector<NativeQuery>& searches, const std::vector<const Row*>& cached,
          int64_t page_size) {
    if (searches.size() <= 1) return true;
    const int64_t needed = (std::ssize(searches) - 1) * page_size;
    if (page_size == 0 || std::ssize(cached) < needed || overlap(searches)) return false;
    return needed <= std::count_if(cached.begin(), cached.end(), [&](const Row* row) {
               return std::none_of(searches.begin(), searches.end(),
                                   [&](const NativeQuery& search) { return search.region.contains(*row); });
           });
}

}  // namespace

std::optional<std::vector<NativeQuery>> remainder(const Schema& schema, const NativeQuery& native,
                                                  const std::vector<Region>& missing,
                                                  const std::vector<const Row*>& cached, int64_t page_size) {
    for (const std::vector<Region>& pieces : {split_by_ranges(schema, missing), missing, {hull(missing)}}) {
        std::optional<std::vector<NativeQuery>> searches = searches_for(schema, native, pieces);
        if (searches && pays(*searches, cached, page_size)) return searches;
    }
    return std::nullopt;
}

}  // namespace formsql
