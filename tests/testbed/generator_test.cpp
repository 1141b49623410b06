// Tests of the query generator and its distributions.

#include "testbed/generator/generator.hpp"

#include "testbed/generator/distributions.hpp"
#include "testbed/sites/sites.hpp"
#include "tests/support/expect.hpp"
#include "wrappers/loader/load_description.hpp"

namespace formsql {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::Pointwise;

const Description& example(const std::string& name) {
    static std::map<std::string, Description> known;
    return known
        .try_emplace(name, parse_description(name, example_descriptions().at(name + ".toml"), name, {}))
        .first->second;
}

/// Generates 10,000 queries on flights, and returns the share of them in each group.
std::vector<double> shares(GeneratorOptions options, size_t groups,
                           const std::function<size_t(const Region&)>& group_of) {
    options.count = 10'000;
    std::vector<double> result(groups);
    for (const Region& query : generate(example("flights"), options)) result.at(group_of(query)) += 1e-4;
    return result;
}

size_t attribute_count(const Region& query) {
    return query.sides().size();
}

TEST(Generator, TheQuerySpaceIsThePapersSecondTable) {
    EXPECT_THAT(query_space(attributes_of(example("flights"), {})),
                ElementsAre(0, 0, 36, 540, 3168, 9072, 12672, 6912));
    EXPECT_THAT(query_space_text(example("flights"), {}), testing::ContainsRegex("total +32400"));
}

TEST(Generator, NumFollowsItsSharesTimesTheQuerySpace) {
    EXPECT_THAT(shares({}, 8, attribute_count),
                Pointwise(DoubleNear(0.015), {0.0, 0.0, 0.001, 0.017, 0.098, 0.28, 0.391, 0.213}));
    EXPECT_THAT(shares({.num = "sem", .adjusted = false}, 8, attribute_count),
                Pointwise(DoubleNear(0.015), {0.0, 0.0, 0.4, 0.25, 0.15, 0.1, 0.05, 0.05}));
    EXPECT_THAT(shares({.num = "2:93.75,3:6.25"}, 4, attribute_count),
                Pointwise(DoubleNear(0.015), {0.0, 0.0, 0.5, 0.5}));
}

TEST(Generator, NameFollowsItsShares) {
    const auto optional_one = [](const Region& query) { return query.sides().back().column - 2; };
    EXPECT_THAT(shares({.num = "3:100", .name = "sem"}, 5, optional_one),
                Pointwise(DoubleNear(0.015), {0.4, 0.25, 0.1, 0.05, 0.2}));
    EXPECT_THAT(shares({.num = "3:100", .name = "org:100,meal:70,stp:30"}, 5, optional_one),
                Pointwise(DoubleNear(0.015), {0.0, 0.3, 0.0, 0.0, 0.7}));
}

TEST(Generator, ParetoValuesFallOffByTheirShape) {
    const std::vector<Value>& airports = example("flights").columns[0].listed;
    const auto rank = [&](const Region& query) {
        return static_cast<size_t>(
            std::find(airports.begin(), airports.end(), query.on(0)->values().values().at(0)) -
            airports.begin());
    };
    // With a shape of 1, rank k has 1/k - 1/(k+1) of the 6/7 that the six ranks have.
    EXPECT_THAT(shares({.pareto = 1}, 6, rank),
                Pointwise(DoubleNear(0.015), {0.583, 0.194, 0.097, 0.058, 0.039, 0.028}));
}

TEST(Generator, StreamsRefineOrPanWithinAVisit) {
    GeneratorOptions options{.count = 200,
                             .num = "2:100",
                             .name = "day:100",
                             .ranges = 1,
                             .stream = Stream::Refine,
                             .visit = 4,
                             .values = {{"airport", "A,B"}, {"day", "2025-01-01..2025-12-31"}}};
    const std::vector<Region> refined = generate(example("weather"), options);
    options.stream = Stream::Pan;
    const std::vector<Region> panned = generate(example("weather"), options);
    for (size_t i = 1; i < refined.size(); ++i) {
        if (i % 4 == 0) continue;
        EXPECT_TRUE(refined[i - 1].contains(refined[i]) && refined[i - 1] != refined[i]) << i;
        EXPECT_TRUE(panned[i - 1].intersects(panned[i]) && !panned[i - 1].contains(panned[i])) << i;
    }
}

TEST(Generator, TheSeedDecidesTheSet) {
    EXPECT_TRUE(generate(example("flights"), {.seed = 5}) == generate(example("flights"), {.seed = 5}));
    EXPECT_FALSE(generate(example("flights"), {.seed = 5}) == generate(example("flights"), {.seed = 6}));
}

TEST(Generator, OptionsThatDoNotFitAreRefused) {
    const auto refused = [](const GeneratorOptions& options, const std::string& words) {
        expect_error(ErrorKind::Usage, {words}, [&] { generate(example("flights"), options); });
    };
    refused({.num = "2:50,3:40"}, "add up to 90");
    refused({.num = "1:100"}, "mandatory");
    refused({.num = "9:100"}, "unknown number of attributes '9'");
    refused({.name = "mael:100"}, "unknown attribute 'mael'; did you mean 'meal'?");
    refused({.num = "7:100", .name = "meal:100"}, "more attributes");
    expect_error(ErrorKind::Usage, {"--values airport="}, [] { generate(example("hotels"), {}); });
}

}  // namespace
}  // namespace formsql
