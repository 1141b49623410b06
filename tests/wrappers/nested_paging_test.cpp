// Tests of searches whose rows are nested in what the site counts, against a model of such a site.

#include <random>

#include "tests/support/paged_source.hpp"

namespace formsql {
namespace {

/// A site of boxes, each with some parts. It pages by boxes, or else by parts and shows the boxes as groups.
struct BoxSite {
    std::vector<int> parts_per_box;
    size_t limit = 5;
    bool counts_parts = false;

    /// The box and the number of each part. A box that counts has one entry, with the number of its parts.
    std::vector<std::pair<int64_t, int>> units() const {
        std::vector<std::pair<int64_t, int>> all;
        for (size_t box = 0; box < parts_per_box.size(); ++box) {
            if (!counts_parts) all.emplace_back(box + 1, parts_per_box[box]);
            for (int part = 0; counts_parts && part < parts_per_box[box]; ++part)
                all.emplace_back(box + 1, part);
        }
        return all;
    }

    std::vector<Row> table() const {
        std::vector<Row> rows;
        for (size_t box = 0; box < parts_per_box.size(); ++box) {
            for (int part = 0; part < parts_per_box[box]; ++part)
                rows.push_back({static_cast<int64_t>(box + 1), part});
        }
        return rows;
    }

    std::string page_from(size_t start) const {
        const std::vector<std::pair<int64_t, int>> all = units();
        const size_t end = std::min(start + limit, all.size());
        std::map<int64_t, std::vector<std::string>> boxes;
        for (size_t i = start; i < end; ++i) {
            const auto [box, number] = all[i];
            std::vector<std::string>& parts = boxes[box];
            for (int part = counts_parts ? number : 0; part < number + (counts_parts ? 1 : 0); ++part)
                parts.push_back(fmt::format(R"({{"n": {}}})", part));
        }
        std::vector<std::string> items;
        for (const auto& [box, parts] : boxes)
            items.push_back(fmt::format(R"({{"id": {}, "parts": [{}]}})", box, join(parts, ",")));
        const std::string onward = end < all.size() ? fmt::format(R"(, "to": "?o={0}", "at": {0})", end) : "";
        return fmt::format(R"({{"boxes": [{}], "all": {}, "sheets": {}, "on": {}{}}})", join(items, ","),
                           all.size(), (all.size() + limit - 1) / limit, end < all.size(), onward);
    }
};

const std::vector<std::string> kCountingStyles{
    "page = {field = 'p', size = 5}", "offset = {field = 'o', size = 5}",
    "page = {field = 'p', size = 5, exact = true}", "next = '/to'", "cursor = {field = 'o', select = '/at'}"};
const std::vector<std::string> kStatedEnds{"", "total = '/all'", "pages = '/sheets'", "more = '/on'"};

class NestedPages : public PagedSource {
protected:
    void serve(const BoxSite& model, const std::string& results) {
        describe("t",
                 fmt::format("request = {{url = '${{TESTBED_SITE}}/t', rate = 'unlimited', fields.v = {}}}\n"
                             "column = [{{name = 'box', type = 'integer', select = '2/id'}}, {{name = 'n', "
                             "type = 'integer'}}]\n"
                             "[results]\nformat = 'json'\nrows = '/boxes/*/parts'\n{}",
                             ++version_, results));
        site.answer_with([model](const ServerRequest& request) {
            const int64_t by_page = (number(request, "p", 1) - 1) * static_cast<int64_t>(model.limit);
            const int64_t start = number(request, "o", number(request, "from", by_page + 1) - 1);
            ServerResponse response{model.page_from(static_cast<size_t>(start))};
            response.headers = {{"ETag", "\"1\""}};
            if (find_header(request.headers, "If-None-Match")) response = {"", 304};
            return response;
        });
    }

    std::vector<int> random_boxes() {
        std::vector<int> boxes(random_() % 18);
        const uint64_t most = 1 + random_() % 7;
        for (int& parts : boxes)
            parts = static_cast<int>(random_() % (most + 1) * (random_() % 3 == 0 ? 0 : 1));
        return boxes;
    }

    const std::string& any_of(const std::vector<std::string>& choices) {
        return choices[random_() % choices.size()];
    }

    const std::string everything = "SELECT box, n FROM t ORDER BY box, n";

private:
    std::mt19937_64 random_{test_seed()};
    int version_ = 0;
};

TEST_F(NestedPages, EveryStyleCountsTheOuterItems) {
    std::vector<std::string> styles = kCountingStyles;
    styles.insert(styles.end(), {"cursor = {field = 'o', select = '/boxes/-1/id'}",
                                 "cursor = {field = 'from', select = '/boxes/-1/id'}",
                                 "page = {field = 'p', size = 100}", "offset = {field = 'o', size = 100}"});
    for (int round = 0; round < 90; ++round) {
        const BoxSite model{random_boxes()};
        const std::string& style = any_of(styles);
        const std::string& end = any_of(kStatedEnds);
        // Pages that overlap are more than the site counts.
        const std::string results =
            style + "\n" + (style.find("from") != std::string::npos && end.starts_with("pages") ? "" : end);
        SCOPED_TRACE(
            fmt::format("SEED={} {} {}", test_seed(), results, testing::PrintToString(model.parts_per_box)));
        serve(model, results);
        ASSERT_EQ(rows(everything), model.table());
        now += std::chrono::hours(25);
        ASSERT_EQ(rows(everything), model.table());
    }
}

TEST_F(NestedPages, ASiteThatCountsTheRowsIsNeverReadShort) {
    for (int round = 0; round < 90; ++round) {
        const BoxSite model{.parts_per_box = random_boxes(), .counts_parts = true};
        const std::string results = any_of(kCountingStyles) + "\n" + any_of(kStatedEnds);
        SCOPED_TRACE(
            fmt::format("SEED={} {} {}", test_seed(), results, testing::PrintToString(model.parts_per_box)));
        serve(model, results);
        try {
            ASSERT_EQ(rows(everything), model.table());
        } catch (const Error& error) {
            ASSERT_THAT(error.what(), HasSubstr(R"(items = "/boxes/*/parts")"));
        }
        serve(model, results + "\nitems = '/boxes/*/parts'");
        ASSERT_EQ(rows(everything), model.table());
    }
}

TEST_F(NestedPages, CostNoMoreRequestsThanFlatOnes) {
    const BoxSite model{{9, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 3}};
    for (const std::string& style : kCountingStyles) {
        serve(model, style);
        EXPECT_EQ(rows(everything), model.table());
        EXPECT_EQ(stats.requests, 3) << style;
    }
}

TEST_F(NestedPages, RowsThatAreNumberedAlikeAreNoRepeat) {
    const BoxSite model{{0, 3, 0, 0, 0, 3}};
    serve(model, "page = {field = 'p', size = 100}");
    EXPECT_EQ(rows(everything), model.table());
}

TEST_F(NestedPages, ACapCountsItemsAndMayCountRows) {
    serve({{4, 4}}, "cap = 5");
    EXPECT_EQ(rows(everything).size(), 8U);
    serve({{1, 0, 0, 0, 0, 1}}, "cap = 5");
    EXPECT_THROW(rows(everything), Error);
    serve({{2, 3}}, "cap = 5");
    EXPECT_THROW(rows(everything), Error);
    serve({{2, 3}}, "cap = 5\nitems = '/boxes'");
    EXPECT_EQ(rows(everything).size(), 5U);
}

TEST_F(NestedPages, APointerThatMatchesInNoItemIsReported) {
    serve({{1, 2}}, "");
    edit("t", "*/parts", "*/pieces");
    refused(everything, ErrorKind::Source, {"finds nothing in any of the search's 2 items", "'parts'"});
    serve({{0, 0}}, "");
    edit("t", "*/parts", "*/pieces");
    EXPECT_EQ(rows(everything), Rows());
    EXPECT_THAT(warnings, HasSubstr("finds nothing in any"));
}

}  // namespace
}  // namespace formsql
