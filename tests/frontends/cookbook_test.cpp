// Runs every recipe of docs/cookbook/ against a site that answers as the recipe says.

#include "base/text/files.hpp"
#include "base/text/strings.hpp"
#include "tests/support/program.hpp"
#include "tests/support/recipes.hpp"

namespace formsql {
namespace {

class Cookbook : public Program, public testing::WithParamInterface<Recipe> {
protected:
    std::string on_loopback(const std::string& text) const {
        return replace_all(text, kRecipeSite, site.url());
    }

    /// Gives each of the recipe's answers once, and fails the test on any other request.
    ServerResponse answer(const ServerRequest& request) {
        const auto found = std::find_if(unused.begin(), unused.end(),
                                        [&](const Exchange& exchange) { return exchange.is_for(request); });
        if (found == unused.end()) {
            ADD_FAILURE() << "the recipe does not show " << request.method << " " << request.target << " "
                          << request.body;
            return {.body = {}, .status = 400};
        }
        ServerResponse response = found->response;
        unused.erase(found);
        response.body = on_loopback(response.body);
        for (auto& [name, value] : response.headers) value = on_loopback(value);
        return response;
    }

    std::vector<Exchange> unused = GetParam().exchanges;
};

TEST_P(Cookbook, SendsTheRequestsAndPrintsTheOutputShown) {
    const Recipe& recipe = GetParam();
    ASSERT_FALSE(recipe.exchanges.empty() || recipe.files.empty() || recipe.output.empty());
    site.answer_with([this](const ServerRequest& request) { return answer(request); });
    for (const auto& [name, text] : recipe.files) {
        std::filesystem::create_directories((folder.path() / name).parent_path());
        write_file(folder.path() / name, on_loopback(text));
    }
    shell("export HOME=$PWD XDG_STATE_HOME=$PWD/state; exec 2>&1\n" + on_loopback(recipe.commands));
    EXPECT_EQ(replace_all(out, site.url(), kRecipeSite), recipe.output);
    site.take_log();  // This takes the lock under which the handler ran.
    for (const Exchange& exchange : unused) ADD_FAILURE() << "nothing asked for " << exchange.request.target;
}

INSTANTIATE_TEST_SUITE_P(Recipes, Cookbook,
                         testing::ValuesIn(read_recipes(FORMSQL_SOURCE_DIR "/docs/cookbook")),
                         [](const auto& test) { return test.param.name; });

}  // namespace
}  // namespace formsql
