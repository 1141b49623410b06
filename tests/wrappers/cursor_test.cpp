// Tests of cursors that come from the last row, that have several fields, or that are sent alone.

#include <random>

#include "tests/support/paged_source.hpp"
#include "tests/wrappers/read_shape.hpp"

namespace formsql {
namespace {

/// A way to write a list of numbers, and to read the last of them as the cursor.
struct ListNotation {
    std::string results;
    std::string start;
    std::string row;
    std::string end;
    std::string select;
};

const std::vector<ListNotation> kNotations{
    {"format = 'json'\nrows = '/r'", R"({"r": [)", R"({"n": #},)", "]}", "/r/-1/n"},
    {"format = 'jsonl'", "", "{\"n\": #}\n", "", "/-1/n"},
    {"format = 'xml'\nrows = '/l/r'", "<l>", "<r><n>#</n></r>", "</l>", "/l/r[last()]/n"},
    {"rows = 'tr'\nempty = 'table:not(:has(td))'", "<table><tr><th>n", "<tr><td>#", "</table>",
     "tr:last-child td"},
    {"format = 'csv'", "n\n", "#\n", "", ""}};

class Cursors : public PagedSource {
protected:
    /// Serves sorted `values`, `size` at a time, from the field `from` or after the field `after`.
    void serve(const ListNotation& notation, const std::string& cursor, const std::vector<int64_t>& values,
               size_t size) {
        describe("t",
                 fmt::format("request = {{url = '${{TESTBED_SITE}}/t', rate = 'unlimited', fields.v = {}}}\n"
                             "column = [{{name = 'n', type = 'integer'}}]\n[results]\n{}\ncursor = {{{}}}",
                             ++version_, notation.results, cursor));
        site.answer_with([=](const ServerRequest& request) {
            const int64_t least = number(request, "from", number(request, "after") + 1);
            auto value = std::lower_bound(values.begin(), values.end(), least);
            std::string body = notation.start;
            for (size_t i = 0; i < size && value != values.end(); ++i)
                body += replace_all(notation.row, "#", std::to_string(*value++));
            return ServerResponse{replace_all(body + notation.end, ",]", "]")};
        });
    }

private:
    int version_ = 0;
};

TEST_F(Cursors, FromTheLastRowGiveEachRowOnce) {
    SCOPED_TRACE(fmt::format("SEED={}", test_seed()));
    std::mt19937_64 random(test_seed());
    for (int round = 0; round < 60; ++round) {
        const ListNotation& notation = kNotations[random() % kNotations.size()];
        const bool is_inclusive = random() % 2 == 0;
        const bool is_by_column = notation.select.empty() || random() % 2 == 0;
        const size_t size = 4 + random() % 4;
        std::vector<int64_t> values;
        Rows wanted;
        for (int64_t n = 1, last = static_cast<int64_t>(random() % 12); n <= last; ++n)
            values.insert(values.end(), is_inclusive && n > 1 ? 1 + random() % 3 : 1, n);
        for (const int64_t n : values) wanted.push_back({n});
        const std::string cursor =
            fmt::format("field = '{}', {}", is_inclusive ? "from" : "after",
                        is_by_column ? "column = 'N'" : "select = '" + notation.select + "'");
        serve(notation, cursor, values, size);
        ASSERT_EQ(rows("SELECT n FROM t ORDER BY n"), wanted) << notation.results << cursor << size;
    }
    EXPECT_EQ(warnings, "");
}

TEST_F(Cursors, EqualOnesThatMayHideRowsAreAnError) {
    serve(kNotations[0], "field = 'from', column = 'n'", {1, 2, 2, 2, 2, 3}, 3);
    refused("SELECT * FROM t", ErrorKind::Source, {"all 3 rows of a page have the cursor '2'"});
    serve(kNotations[0], "field = 'after', column = 'n'", {1, 2, 2, 2, 3}, 3);
    refused("SELECT * FROM t", ErrorKind::Source, {"some may be lost"});
    serve(kNotations[0], "field = 'ignored', column = 'n'", {1, 2, 3, 4}, 3);
    refused("SELECT * FROM t", ErrorKind::Source, {"on an earlier page"});
}

TEST_F(Cursors, ARowThatChangesIsKnownByItsKey) {
    source("", "cursor = {field = 'from', column = 'n'}", "[[column]]\nname = 'age'");
    site.answer_with([](const ServerRequest& request) {
        return ServerResponse{number(request, "from") == 0 ? R"({"r": [{"n": 1}, {"n": 2, "age": "1s"}]})"
                                                           : R"({"r": [{"n": 2, "age": "2s"}]})"};
    });
    refused("SELECT * FROM t", ErrorKind::Source, {"not with the same rows", "`key`"});
    edit("t", "[request]", "key = 'n'\n[request]");
    EXPECT_EQ(rows("SELECT count(*) FROM t"), Rows{{2}});
}

TEST_F(Cursors, AnObjectGivesSeveralFields) {
    source("fields = {list = 'all', go = ''}", "cursor = {select = '/on'}");
    site.answer_with([](const ServerRequest& request) {
        const int64_t n = number(request, "at", 1);
        const std::vector<std::string> cursors{R"({"at": 2, "go": "-|", "sub": "x"})",
                                               R"({"at": 3, "go": "|"})", "{}"};
        return numbers(n, n, R"(, "on": )" + cursors.at(static_cast<size_t>(n - 1)));
    });
    EXPECT_EQ(rows("SELECT sum(n) FROM t"), Rows{{6}});
    EXPECT_THAT(sent(), testing::ElementsAre("/t?list=all&go=", "/t?list=all&go=-%7C&at=2&sub=x",
                                             "/t?list=all&go=%7C&at=3"));
}

TEST_F(Cursors, OneThatStandsForTheSearchIsSentAlone) {
    source("url = '${TESTBED_SITE}/t?verb=list&set=a'\nfields.prefix = 'dc'",
           "cursor = {field = 'token', select = '/on', only_with = ['verb']}", "op = {'>=' = 'least'}");
    site.answer_with([](const ServerRequest& request) {
        return has_field(request.fields(), "token") ? numbers(6, 6) : numbers(5, 5, R"(, "on": "a&b")");
    });
    EXPECT_EQ(rows("SELECT sum(n) FROM t WHERE n >= 5"), Rows{{11}});
    EXPECT_THAT(sent(),
                testing::ElementsAre("/t?verb=list&set=a&prefix=dc&least=5", "/t?verb=list&token=a%26b"));
}

TEST(CursorKeys, OnlyAWholeJsonValueIsSentWithoutQuotes) {
    const Description description =
        Shape{"format = 'json'\ncursor = {field = 'a', select = '/c', json = true}"}.description();
    const auto body_for = [&](const std::string& token) {
        return encode_body(description.results.paging->page_at({}, token, "").fields, BodyType::Json, "UTF-8")
            .bytes;
    };
    EXPECT_EQ(body_for(R"([17,"x"])"), R"({"a":[17,"x"]})");
    EXPECT_EQ(body_for(R"(1,"b":2)"), R"({"a":"1,\"b\":2"})");
}

TEST(CursorKeys, ALastRowWithoutOneIsNotTheEnd) {
    Shape{"format = 'json'\ncursor = {field = 'a', column = 'id'}"}.expect_refusal(
        R"([{"id": 1}, {"name": "x"}])", {"no value for the cursor id"});
    Shape{"format = 'json'\nrows = '/r'\ncursor.select = '/c'"}.expect_refusal(R"({"r": [], "c": "x"})",
                                                                               {"`field`"});
}

TEST(CursorKeys, AMisuseIsRefused) {
    Shape{"rows = 'tr'\ncursor = {field = 'a', column = 'nam'}"}.expect_misuse({"did you mean 'name'"});
    Shape{"rows = 'tr'\ncursor = {field = 'a', column = 'id', select = 'b'}"}.expect_misuse(
        {"leave 'select' out"});
    Shape{"rows = 'tr'\ncursor = {select = 'b'}"}.expect_misuse({"field"});
}

}  // namespace
}  // namespace formsql
