#include "proxy/column_order.hpp"

#include <algorithm>

namespace formsql::sparql {
namespace {

// Each of these keys is in the cache's metadata once an answer has contradicted that order.
constexpr std::string_view kNotByName = "columns not by name";
constexpr std::string_view kNotByAppearance = "columns not by appearance";

}  // namespace

void ColumnOrder::observe(const Query& query, const std::vector<Term>& columns) {
    if (!query.selects_all) return;
    const auto record = [&](std::string_view key) {
        if (!cache_.metadata(metadata_id_, key)) cache_.set_metadata(metadata_id_, {{std::string(key), "1"}});
    };
    if (!std::is_sorted(columns.begin(), columns.end())) record(kNotByName);
    if (query.pattern && columns != query.modifiers.projection) record(kNotByAppearance);
}

std::optional<std::vector<Term>> ColumnOrder::predict(const Query& query, std::vector<Term> columns,
                                                      bool are_stored) const {
    if (!query.selects_all || columns.size() < 2) return columns;
    const bool may_be_by_appearance = !cache_.metadata(metadata_id_, kNotByAppearance);
    if (cache_.metadata(metadata_id_, kNotByName))
        return are_stored || may_be_by_appearance ? std::optional(std::move(columns)) : std::nullopt;
    if (may_be_by_appearance && !std::is_sorted(columns.begin(), columns.end())) return std::nullopt;
    std::sort(columns.begin(), columns.end());
    return columns;
}

std::optional<std::vector<Term>> ColumnOrder::of_pattern(const Query& query) const {
    return predict(query, query.modifiers.projection, false);
}

std::optional<std::vector<Term>> ColumnOrder::of_stored(const Query& query, std::vector<Term> stored) const {
    return predict(query, std::move(stored), true);
}

}  // namespace formsql::sparql
