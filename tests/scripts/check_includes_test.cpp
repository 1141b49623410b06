// Tests of scripts/check-includes, which run it on a copy of the source with one fault added.

#include "tests/support/program.hpp"

namespace formsql {
namespace {

class LayoutCheck : public Program {
protected:
    int check_after(const std::string& change) {
        return shell(fmt::format(
            "set -e; rm -rf copy; mkdir copy; cd copy; cp -r "
            "'{0}'/{{base,capabilities,web,cache,wrappers,mediator,authoring,proxy,frontends,testbed}} .; "
            "{1}; '{0}/scripts/check-includes' .",
            FORMSQL_SOURCE_DIR, change));
    }
};

TEST_F(LayoutCheck, AcceptsAnIncludeThatRunsDownwards) {
    EXPECT_EQ(check_after(R"(echo '#include "wrappers/search/search.hpp"' >wrappers/fetch/a.cpp)"), 0) << err;
}

TEST_F(LayoutCheck, RejectsAnIncludeThatRunsUpwardsOrSideways) {
    EXPECT_EQ(check_after(R"(echo '#include "wrappers/fetch/fetcher.hpp"' >wrappers/site/a.cpp)"), 1);
    EXPECT_THAT(err, HasSubstr("wrappers/site/a.cpp:1: wrappers/site/ may not include wrappers/fetch/"));
    EXPECT_EQ(check_after("echo '#include <cache/cache.hpp>' >web/http/a.cpp"), 1);
    EXPECT_THAT(err, HasSubstr("web/ may not include cache/cache.hpp"));
    EXPECT_EQ(check_after(R"(echo '#include "../fetch/fetcher.hpp"' >wrappers/site/a.cpp)"), 1);
}

TEST_F(LayoutCheck, RejectsAFolderThatIsNotListedOrTooLarge) {
    EXPECT_EQ(check_after("mkdir web/new; echo >web/new/a.cpp"), 1);
    EXPECT_THAT(err, HasSubstr("web/new/ is not listed"));
    EXPECT_EQ(check_after("seq 50000 >proxy/a.cpp"), 1);
    EXPECT_THAT(err, HasSubstr("proxy/ holds more than 30%"));
}

}  // namespace
}  // namespace formsql
