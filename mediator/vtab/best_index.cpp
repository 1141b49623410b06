#include "mediator/vtab/best_index.hpp"

#include "base/sqlite/api.hpp"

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
        const Estimate expected =
            restriction_.has_all_conditions ? Estimate{1, 1} : estimate(schema_, restriction_, access_);
        info_.idxNum = table_.number;
        info_.estimatedCost = expected.cost;
        info_.estimatedRows = static_cast<sqlite3_int64>(expected.rows) + 1;
        std::optional<Error> refusal = find_refusal();
        if (!refusal) {
            table_.accepted = true;
            return set_index_string(encode_access(access_));
        }
        if (table_.owner.is_hosted) {
            info_.estimatedCost = kCostOfRefusedPlan;
            return set_index_string(std::string(kRefused) + refusal->what());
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
        if (!schema_[column].shown) hidden_.push_back(column);
        std::optional<Test> test = test_of(constraint.op);
        if (!test || constraint.usable == 0 ||
            !equal_folded(sqlite3_vtab_collation(&info_, position), "BINARY"))
            return;
        if (!schema_[column].shown && test != Test::Equal && test != Test::Is) return;
        const bool is_list = sqlite3_vtab_in(&info_, position, -1) != 0;
        if (is_list && table_.owner.collations.may_affect(schema_[column].name)) return;
        if (is_list) {
            sqlite3_vtab_in(&info_, position, 1);
            test = Test::In;
        }
        // An analysed statement has its literals in the restriction, with their affinity known for sure.
        sqlite3_value* literal = nullptr;
        access_.push_back(
            {column, *test,
             !restriction_.is_analysed && sqlite3_vtab_rhs_value(&info_, position, &literal) == SQLITE_OK});
        info_.aConstraintUsage[position].argvIndex = static_cast<int>(access_.size());
    }

    std::optional<Error> find_refusal() {
        for (const Region& region : restriction_.rows.regions()) {
            for (const size_t column : hidden_) {
                const bool given = std::any_of(access_.begin(), access_.end(), [&](const Argument& argument) {
                    return argument.column == column;
                });
                if (!given && region.on(column) == nullptr) return hidden_column_error(schema_, column);
            }
            const std::vector<size_t> unbound = left_unbound(schema_, restriction_, region, access_);
            if (unbound.empty()) continue;
            if (!table_.owner.scheduler()->can_supply(schema_, region, unbound))
                return refusal_for(region, unbound.front());
            info_.estimatedCost = kCostOfSuppliedValues;
        }
        return std::nullopt;
    }

    Error refusal_for(const Region& region, size_t column) const {
        const std::vector<size_t>& required = restriction_.required;
        if (std::find(required.begin(), required.end(), column) != required.end())
            return hidden_column_error(schema_, column);
        Error error = unbound_error(schema_, column, region);
        if (!table_.owner.collations.may_affect(schema_[column].name)) return error;
        return error.with_message(fmt::format(
            "{}\nBeside COLLATE, IN (SELECT ...) supplies no values; write it as a join.", error.what()));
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
