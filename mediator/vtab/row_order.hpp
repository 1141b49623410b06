// RowOrder, an ORDER BY that a scan carries out itself. SQLite reads every column of a row that it has to
// sort, which would fetch every detail page. Given sorted rows, it stops reading at the LIMIT.

#pragma once

#include <string>
#include <vector>

#include "capabilities/values/value.hpp"

namespace formsql {

struct SortKey {
    size_t column;
    bool is_descending;
};

using RowOrder = std::vector<SortKey>;

/// The words that stand for `order` in the index string of a plan, each after a space.
std::string encode_order(const RowOrder& order);
RowOrder order_in_plan(std::string_view plan);

std::vector<const Row*> sorted_by(const RowOrder& order, std::vector<const Row*> rows);

}  // namespace formsql
