// Tests of the records of the cost model, and of the bytes that they are stored in.

#include "wrappers/planning/cost_records.hpp"
#include "cache/store/codec.hpp"
#include "tests/support/expect.hpp"

namespace formsql {
namespace {

class StoredCosts : public testing::Test {
protected:
    CostRecords load() {
        const auto loader = [this](const std::string& name) {
            return stored.contains(name) ? std::optional(stored.at(name)) : std::nullopt;
        };
        return {loader, [this] { return now; }, Duration(1000)};
    }

    static Region wide(int n) { return Region::where(2, ValueSet::of(Type::Integer, {n})); }

    std::map<std::string, std::string> stored;
    Time now{5000};
};

TEST_F(StoredCosts, AreRowsOfEightRealsInTheOrderOfFormat1) {
    CostRecords records = load();
    records.apply(
        SearchEnded{.pages = 3, .page_size = 20, .rows_per_page = 15, .row_bytes = 100, .is_narrow = true});
    records.apply(WorkersCounted{2});
    records.apply(NarrowSearchNeeded{wide(1), 3, true});
    records.apply(NarrowSearchNeeded{wide(1), 1, false});
    records.apply(WideSearchSized{wide(2), 7});
    stored = records.encoded();
    EXPECT_EQ(stored.at("costs"), encode_row({20.0, 1.0, 3.0, 1.0, 2000.0, 2.0, 0.0, 0.0}));
    EXPECT_EQ(stored.at("shape 2"), encode_row({1.0, 1.0, 4.0, 7.0, 1.0, 5000.0, 0.0, 0.0}));

    CostRecords again = load();
    EXPECT_EQ(again.demand_for(wide(1)).spent, 3);
    EXPECT_EQ(again.demand_for(wide(1)).spent_in_visit, 4);
    EXPECT_EQ(again.demand_for(wide(2)).pages, 7);
    EXPECT_EQ(again.source().page_size, 20);
    EXPECT_EQ(again.encoded(), stored);
}

TEST_F(StoredCosts, DemandIsForgottenAfterTheTtlButSizesAreKept) {
    CostRecords records = load();
    records.apply(WideSearchSized{wide(1), 7});
    records.apply(NarrowSearchNeeded{wide(1), 3, true});
    now += Duration(1001);
    EXPECT_EQ(records.shape_of(wide(1)).visits, 0);
    EXPECT_EQ(records.demand_for(wide(1)).spent, 0);
    EXPECT_EQ(records.demand_for(wide(1)).pages, 7);
}

TEST_F(StoredCosts, DamagedNumbersReadAsZero) {
    stored["costs"] = encode_row({1e300, "text"});
    CostRecords records = load();
    EXPECT_EQ(records.source().page_size, 0);
    EXPECT_EQ(records.source().narrow_searches, 0);
}

}  // namespace
}  // namespace formsql
