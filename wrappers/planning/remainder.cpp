#include "wrappers/planning/remainder.hpp"

#include "wrappers/planning/schedule.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxPieces = 64;

/// A piece with a hole in a range becomes one for each side of the hole.
std::vector<Region> range_by_range(const Schema& schema, std::vector<Region> pieces) {
    for (size_t column = 0; column < schema.size(); ++column) {
        if (!schema[column].takes(Operator::GreaterEqual) && !schema[column].takes(Operator::Greater))
            continue;
        for (const Region& piece : std::exchange(pieces, {})) {
            const Constraint* own = piece.on(column);
            const std::vector<Interval> ranges = own != nullptr && !own->values().has_null()
                                                     ? own->values().intervals()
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

/// Nothing unless each is narrower than `whole`.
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

/// Each search after the first may add one page that is not full, which the rows spared have to pay for.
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
    for (const std::vector<Region>& pieces : {range_by_range(schema, missing), missing, {hull(missing)}}) {
        std::optional<std::vector<NativeQuery>> searches = searches_for(schema, native, pieces);
        if (searches && pays(*searches, cached, page_size)) return searches;
    }
    return std::nullopt;
}

}  // namespace formsql
