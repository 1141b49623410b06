// Tests of how a capped search is split when the rows that it gives lie between the ranges that are wanted.

#include "tests/support/paged_source.hpp"

namespace formsql {
namespace {

using SplitGaps = PagedSource;

TEST_F(SplitGaps, AreCutOutInOneStep) {
    source("", "cap = 8",
           "[[column]]\nname = 'at'\ntype = 'timestamp'\nformat = 'epoch'\nnullable = false\nop = {'>=' = "
           "'a', '<=' = 'b'}");
    site.answer_with([](const ServerRequest& request) {
        std::vector<std::string> items;
        for (int64_t n = 0; n < 60 && items.size() < 8; ++n) {
            if (n * 3000 >= number(request, "a") && n * 3000 <= number(request, "b", kUnlimited))
                items.push_back(fmt::format(R"({{"n": {}, "at": {}}})", n, n * 3000));
        }
        return ServerResponse{R"({"r": [)" + join(items, ",") + "]}"};
    });
    for (const bool widen : {true, false}) {
        cache().clear(now);
        statement_options.query.widen = widen;
        EXPECT_EQ(rows("SELECT n FROM t WHERE at >= '1970-01-02' OR at BETWEEN '1970-01-01 05:00' AND "
                       "'1970-01-01 06:00'")
                      .size(),
                  33U);
        EXPECT_LT(stats.requests, 30);
    }
}

}  // namespace
}  // namespace formsql
