// Tests of cursors from the last row that are described wrongly.

#include "tests/support/paged_source.hpp"

namespace formsql {
namespace {

using CursorMistakes = PagedSource;

TEST_F(CursorMistakes, ACursorThatLeadsBackIsAnError) {
    source("", "cursor = {field = 'since', column = 'n'}");
    site.answer_with([](const ServerRequest& request) {
        std::vector<std::string> items;
        for (int64_t n = 11; n > std::max<int64_t>(7, number(request, "since")); --n)
            items.push_back(fmt::format(R"({{"n": {}}})", n));
        return ServerResponse{R"({"r": [)" + join(items, ",") + "]}"};
    });
    refused("SELECT n FROM t", ErrorKind::Source, {"'11'", "earlier page"});
}

TEST_F(CursorMistakes, ACursorThatNoRowHasGivesAWarning) {
    source("", "cursor = {field = 'after', select = '/r/-1/N'}");
    site.answer_with([](const ServerRequest&) { return numbers(1, 4); });
    rows("SELECT n FROM t");
    EXPECT_THAT(warnings, HasSubstr("no row has the cursor"));
}

TEST_F(CursorMistakes, ACursorThatIsNoTableIsShownItsForm) {
    source("", "cursor = 'n'");
    refused("SELECT n FROM t", ErrorKind::Usage, {"t.toml:8", "{ field = "});
}

}  // namespace
}  // namespace formsql
