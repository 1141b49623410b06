// Tests of how `learn` reads the layout and the types of a list.

#include "authoring/learn/layout/layout.hpp"

#include "authoring/learn/layout/types.hpp"
#include "tests/support/expect.hpp"
#include "web/html/html_page.hpp"

namespace formsql {
namespace {

TEST(Layouts, AnIpAddressIsNoNumber) {
    EXPECT_EQ(spelling_of({"172.116.200.101", "10.100.100.254"}, false).type, Type::Text);
    EXPECT_EQ(spelling_of({"172.116.200.101", "1.300"}, false).type, Type::Integer);
}

TEST(Layouts, ARowOfThBelowTheHeadIsData) {
    HttpResponse response{
        "http://h/", 200, {}, "<table><thead><tr><th>Team<th>Won<tbody><tr><th>Ayr<th>9<tr><td>Rye<td>4"};
    const HtmlPage page(response);
    const ListLayout layout = table_layout(*page.document().below("table"), page.document()).value();
    EXPECT_EQ(layout.columns.at(0).name, "team");
}

TEST(Spellings, TheMarksOfADebtAreNotCutOffAsUnits) {
    EXPECT_EQ(spelling_of({"($3.00)", "($4.50)"}, false).type, Type::Text);
    EXPECT_EQ(spelling_of({"3.00-", "4.50-"}, false).type, Type::Text);
    EXPECT_EQ(spelling_of({"$3.00", "$4.50"}, false).type, Type::Real);
}

}  // namespace
}  // namespace formsql
