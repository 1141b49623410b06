#include "cache/views/view.hpp"

#include <algorithm>

#include "base/hash.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

constexpr size_t kMinRowsToIndex = 64;
constexpr size_t kSearchesBeforeIndex = 3;

}  // namespace

SourceId make_source_id(std::string_view name, std::string_view identity) {
    constexpr SourceId kIdentityMask = (SourceId{1} << kSourceIdentityBits) - 1;
    return (stable_hash(folded(name)) & ~kIdentityMask) |
           (stable_hash(enclosed(name, '"').append(identity)) & kIdentityMask) | 1U;
}

RowSet::RowSet(std::vector<Row> rows) : rows_(std::move(rows)) {
    for (const Row& row : rows_) {
        footprint_ += sizeof(Row) + row.size() * sizeof(Value);
        for (const Value& value : row) footprint_ += value.is_text() ? value.text().size() : 0;
    }
}

/// The positions of all rows that may lie in `region`; null if every row has to be looked at.
const std::vector<uint32_t>* RowSet::positions_for(const Region& region) const {
    static const std::vector<uint32_t> none;
    if (rows_.size() < kMinRowsToIndex) return nullptr;
    const MutexLock lock(mutex_);
    const std::vector<uint32_t>* fewest = nullptr;
    for (const auto& [column, constraint] : region.sides()) {
        if (constraint->values().has_null() || constraint->values().count() != 1) continue;
        ColumnIndex& index = indexes_[column];
        if (++index.searches <= kSearchesBeforeIndex) continue;
        if (index.positions.empty()) {
            for (uint32_t i = 0; i < rows_.size(); ++i) index.positions[rows_[i][column]].push_back(i);
        }
        const auto found = index.positions.find(constraint->values().values().front());
        if (found == index.positions.end()) return &none;
        if (fewest == nullptr || found->second.size() < fewest->size()) fewest = &found->second;
    }
    return fewest;
}

bool RowSet::has_width(size_t width) const {
    return std::all_of(rows_.begin(), rows_.end(), [&](const Row& row) { return row.size() == width; });
}

bool RowSet::all_lie_in(const Region& region) const {
    std::call_once(checked_, [&] {
        all_inside_ =
            std::all_of(rows_.begin(), rows_.end(), [&](const Row& row) { return region.contains(row); });
    });
    return all_inside_;
}

void RowSet::select(const Region& region, std::vector<const Row*>& found) const {
    if (region.sides().empty()) found.reserve(found.size() + rows_.size());
    const auto consider = [&](const Row& row) {
        if (region.contains(row)) found.push_back(&row);
    };
    if (const std::vector<uint32_t>* positions = positions_for(region)) {
        for (const uint32_t position : *positions) consider(rows_[position]);
    } else {
        for (const Row& row : rows_) consider(row);
    }
}

ViewPtr make_view(Region region, std::vector<Row> rows, Time fetched_at, int64_t requests,
                  std::string annotation) {
    const auto count = static_cast<int64_t>(rows.size());
    return std::make_shared<const View>(View{0, std::move(region), fetched_at, count, requests,
                                             std::make_shared<const RowSet>(std::move(rows)),
                                             std::move(annotation)});
}

}  // namespace formsql
