// Tests of writing the descriptions of the testbed's sites.

#include "testbed/sites/sites.hpp"

#include "base/text/files.hpp"
#include "tests/support/expect.hpp"

namespace formsql {
namespace {

TEST(TestbedSites, DescribingAgainRenewsTheAddressAndKeepsEditedFiles) {
    const ScratchFolder folder;
    const Sites first;
    const Sites second;
    EXPECT_THAT(first.describe_in(folder.path()), testing::IsEmpty());
    const std::filesystem::path hotels = folder.path() / "hotels.toml";
    const std::string edited = "# Mine.\n" + read_text_file(hotels);
    write_file(hotels, edited);
    EXPECT_EQ(second.describe_in(folder.path()), std::vector{hotels});
    EXPECT_EQ(read_text_file(hotels), edited);
    EXPECT_THAT(read_text_file(folder.path() / "flights.toml"), HasSubstr(second.url() + "/"));
}

}  // namespace
}  // namespace formsql
