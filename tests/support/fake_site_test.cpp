#include "tests/support/fake_site.hpp"

#include "tests/support/expect.hpp"
#include "tests/support/http_call.hpp"

namespace formsql {
namespace {

TEST(FakeSites, AResponseThatIsCutShortEndsWithAClosedConnection) {
    FakeSite site;
    site.inject([](const ServerRequest& /*request*/, ServerResponse& response) { cut_short(response); });
    const HttpResponse response = http_call(site.url() + "/");
    EXPECT_EQ(response.status, 0);
    EXPECT_THAT(response.failure, HasSubstr("closed"));
}

}  // namespace
}  // namespace formsql
