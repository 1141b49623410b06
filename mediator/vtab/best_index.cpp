#include "mediator/vtab/best_index.hpp"

#include "base/sqlite/api.hpp"

#include "mediator/vtab/host_scan.hpp"
#include "mediator/vtab/row_order.hpp"

namespace formsql {
namespace {

using Test = Argument::Test;

constexpr double kCostOfSuppliedValues = 1e22;
constexpr double kCostOfRefusedPlan = 1e60;

std::optional<Test> test_of(unsigned char op) {
    switch (op) {
        case SQLITE_INDEX_CONSTRAINT_EQ: return Test::Equal;
        case SQLITE_INDEX_CONSTRAINT_IS: return Test::Is;
        case SQLITE_INDEX_CONSTRAINT_LT: return Test::Less;
        case SQLITE_INDEX_CONSTRAINT_LE: return Test::LessEqual;
        case SQLITE_INDEX_CONSTRAINT_GT: return Test::Greater;
        case SQLITE_INDEX_CONSTRAINT_GE: return Test::GreaterEqual;
        case SQLITE_INDEX_CONSTRAINT_LIKE: return Test::Like;
        case SQLITE_INDEX_CONSTRAINT_GLOB: return Test::Glob;
        default: return std::nullopt;
    }
}

class IndexPlanner {
public:
    IndexPlanner(SourceTable& table, const Schema& schema, sqlite3_index_info& info)
        : table_(table), schema_(schema), restriction_(table.reference.restriction), info_(info) {}

    int answer() {
        for (int i = 0; i < info_.nConstraint && !restriction_.has_all_conditions; ++i) consider(i);
        table_.details_read.clear();
        for (size_t i = 0; i < schema_.size(); ++i) {
            if (schema_[i].is_detail && is_read(i)) table_.details_read.insert(i);
        }
        const Estimate expected =
            restriction_.has_all_conditions ? Estimate{1, 1} : estimate(schema_, restriction_, access_);
        info_.idxNum = table_.number;
        // Each row that reaches a condition on a detail page costs a request, so other tables should narrow
        // them first.
        info_.estimatedCost = expected.cost + (tests_details() ? expected.rows * kCostOfRequest : 0);
        info_.estimatedRows = static_cast<sqlite3_int64>(expected.rows) + 1;
        std::optional<Error> refusal = find_refusal();
        if (!refusal) {
            table_.accepted = true;
            const RowOrder order = order_to_take();
            info_.orderByConsumed = order.empty() ? 0 : 1;
            return set_index_string((table_.owner.is_hosted() ? host_plan(access_, hidden_columns_read())
                                                              : encode_access(access_)) +
                                    encode_order(order));
        }
        if (table_.owner.is_hosted()) {
            info_.estimatedCost = kCostOfRefusedPlan;
            return set_index_string(refused_host_plan(*refusal));
        }
        table_.refusal = std::move(refusal);
        return SQLITE_CONSTRAINT;
    }

private:
    void consider(int position) {
        const sqlite3_index_info::sqlite3_index_constraint& constraint = info_.aConstraint[position];
        if (constraint.iColumn < 0 || constraint.op == SQLITE_INDEX_CONSTRAINT_LIMIT ||
            constraint.op == SQLITE_INDEX_CONSTRAINT_OFFSET)
            return;
        const auto column = static_cast<size_t>(constraint.iColumn);
        if (schema_[column].is_detail) return;
        if (!schema_[column].shown) hidden_.push_back(column);
        std::optional<Test> test = test_of(constraint.op);
        if (!test || constraint.usable == 0 ||
            !equal_folded(sqlite3_vtab_collation(&info_, position), "BINARY"))
            return;
        if (!schema_[column].shown && test != Test::Equal && test != Test::Is) return;
        if (sqlite3_vtab_in(&info_, position, -1) != 0) test = Test::In;
        const bool is_literal = compares_with_literal(position, column);
        if (may_be_misreported(column, *test, is_literal)) return;
        if (test == Test::In) sqlite3_vtab_in(&info_, position, 1);
        access_.push_back({column, *test, is_literal});
        info_.aConstraintUsage[position].argvIndex = static_cast<int>(access_.size());
    }

    bool has(Hazard hazard, size_t column) const {
        return table_.owner.hazards.has(hazard, table_.name, schema_[column].name);
    }

    bool compares_with_literal(int position, size_t column) const {
        sqlite3_value* value = nullptr;
        return sqlite3_vtab_rhs_value(&info_, position, &value) == SQLITE_OK &&
               (sqlite3_value_type(value) == SQLITE_TEXT || is_numeric(schema_[column].type) ||
                !has(Hazard::CastNumber, column));
    }

    bool may_be_misreported(size_t column, Test test, bool is_literal) const {
        if (test == Test::In) return has(Hazard::CollatedList, column);
        if (test == Test::Like || test == Test::Glob) return has(Hazard::PatternInOn, column);
        return !is_literal && (has(Hazard::CollatedRow, column) ||
                               (test == Test::Equal && has(Hazard::NumberInRow, column)));
    }

    bool is_read(size_t column) const {
        constexpr size_t kLastBit = 63;  // It stands for all further columns.
        return ((info_.colUsed >> std::min(column, kLastBit)) & 1U) != 0;
    }

    bool tests_details() const {
        return std::any_of(table_.details_read.begin(), table_.details_read.end(),
                           [&](size_t column) { return has(Hazard::DetailTested, column); });
    }

    /// The ORDER BY, if sorting here can save detail pages.
    RowOrder order_to_take() const {
        RowOrder order;
        for (int i = 0; !table_.details_read.empty() && i < info_.nOrderBy; ++i) {
            const auto column = static_cast<size_t>(info_.aOrderBy[i].iColumn);
            // Another program's database may be in UTF-16, whose texts sort differently.
            if (column >= schema_.size() || schema_[column].is_detail ||
                (table_.owner.is_hosted() && is_free_text(schema_[column].type)))
                return {};
            order.push_back({column, info_.aOrderBy[i].desc != 0});
        }
        return order;
    }

    /// The columns that the statement reads from this scan, and that are NULL unless it gives them a value.
    std::vector<size_t> hidden_columns_read() const {
        std::vector<size_t> columns;
        for (size_t i = 0; i < schema_.size(); ++i) {
            if (is_null_unless_asked(schema_[i]) && is_read(i)) columns.push_back(i);
        }
        return columns;
    }

    std::optional<Error> find_refusal() {
        const std::vector<size_t> read = hidden_columns_read();
        for (const Region& region : restriction_.rows.regions()) {
            for (const size_t column : hidden_) {
                if (!has_argument(access_, column) && region.on(column) == nullptr)
                    return hidden_column_error(schema_, column);
            }
            for (const size_t column : read) {
                if (has(Hazard::HiddenTested, column) && !has_argument(access_, column) &&
                    !is_listed(region, column))
                    return unreached_condition_error(schema_, column);
            }
            const std::vector<size_t> unbound = left_unbound(schema_, region, access_);
            if (unbound.empty()) continue;
            if (!table_.owner.scheduler()->can_supply(schema_, region, unbound))
                return refusal_for(region, unbound.front());
            info_.estimatedCost = kCostOfSuppliedValues;
        }
        return std::nullopt;
    }

    Error refusal_for(const Region& region, size_t column) const {
        Error error = unbound_error(schema_, column, region);
        if (!table_.owner.has_collations) return error;
        return error.with_message(fmt::format(
            "{}\nA comparison under a collation other than BINARY supplies no values.", error.what()));
    }

    int set_index_string(const std::string& text) {
        if (text.empty()) return SQLITE_OK;
        info_.idxStr = sqlite3_mprintf("%s", text.c_str());
        info_.needToFreeIdxStr = 1;
        return info_.idxStr != nullptr ? SQLITE_OK : SQLITE_NOMEM;
    }

    SourceTable& table_;
    const Schema& schema_;
    const Restriction& restriction_;
    sqlite3_index_info& info_;
    Access access_;
    std::vector<size_t> hidden_;  // The hidden columns that have a condition.
};

}  // namespace

int best_index(SourceTable& table, const Schema& schema, sqlite3_index_info& info) {
    return table.owner.permissive ? SQLITE_OK : IndexPlanner(table, schema, info).answer();
}

}  // namespace formsql
