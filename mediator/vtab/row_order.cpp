#include "mediator/vtab/row_order.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text/strings.hpp"
#include "base/text/units.hpp"

namespace formsql {

std::string encode_order(const RowOrder& order) {
    std::string words;
    for (const SortKey& key : order) words += fmt::format(" {}{}", key.is_descending ? 'v' : '^', key.column);
    return words;
}

RowOrder order_in_plan(std::string_view plan) {
    RowOrder order;
    if (plan.find_first_of("v^") == std::string_view::npos) return order;
    for (const std::string_view word : split(plan, ' ')) {
        if (!word.starts_with('v') && !word.starts_with('^')) continue;
        order.push_back(
            {static_cast<size_t>(parse_integer(word.substr(1)).value_or(0)), word.front() == 'v'});
    }
    return order;
}

std::vector<const Row*> sorted_by(const RowOrder& order, std::vector<const Row*> rows) {
    std::stable_sort(rows.begin(), rows.end(), [&](const Row* a, const Row* b) {
        for (const auto& [column, is_descending] : order) {
            if ((*a)[column] < (*b)[column]) return !is_descending;
            if ((*b)[column] < (*a)[column]) return is_descending;
        }
        return false;
    });
    return rows;
}

}  // namespace formsql
