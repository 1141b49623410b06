// Tests of conditions that are written into one field by templates.

#include <random>

#include "base/text/json_escape.hpp"
#include "tests/support/paged_source.hpp"

namespace formsql {
namespace {

/// A filter language whose conditions are `name=TEXT`, `n>=NUMBER` and `n<=NUMBER`, joined by semicolons.
struct Dialect {
    std::string quote;
    std::string escape;
    std::string site_escape;  // What the site itself takes.

    /// Reads a text up to its end, as the site does, and removes it from `filter`.
    std::string take_text(std::string_view& filter) const {
        const char end = quote.empty() ? ';' : quote.front();
        std::string text;
        for (filter.remove_prefix(quote.size()); !filter.empty(); filter.remove_prefix(1)) {
            const bool is_escape = site_escape == "sql" ? filter.starts_with("''") : filter.starts_with('\\');
            if (!is_escape && filter.front() == end) break;
            if (is_escape && filter.size() > 1) filter.remove_prefix(1);
            text += filter.front();
        }
        filter.remove_prefix(std::min(quote.size(), filter.size()));
        return text;
    }
};

class Templates : public PagedSource {
protected:
    std::string last_field(const std::string& name) {
        return value_of(site.take_log().back().request.fields(), name);
    }

    void refuses(const std::string& request, const std::string& columns,
                 const std::vector<std::string>& words) {
        source(request, "", columns);
        refused("SELECT * FROM t", ErrorKind::Usage, words);
    }

    ServerResponse filtered(const Dialect& dialect, std::string_view filter) {
        std::optional<std::string> name;
        int64_t low = 0;
        int64_t high = std::ssize(names);
        for (; !filter.empty(); filter.remove_prefix(filter.empty() ? 0 : 1)) {
            if (filter.starts_with("name=")) {
                filter.remove_prefix(5);
                name = dialect.take_text(filter);
                ++names_sent;
            } else {
                const std::string_view term = filter.substr(0, filter.find(';'));
                const std::optional<int64_t> bound =
                    parse_integer(term.substr(std::min<size_t>(3, term.size())));
                if (!bound) return {"not a condition", 400};
                (term.starts_with("n>=") ? low : high) = *bound;
                filter.remove_prefix(term.size());
            }
            if (!filter.empty() && filter.front() != ';') return {"no semicolon", 400};
        }
        std::vector<std::string> items;
        for (int64_t n = std::max<int64_t>(low, 0); n <= std::min(high, std::ssize(names) - 1); ++n) {
            const std::string& own = names[static_cast<size_t>(n)];
            if (name.value_or(own) == own)
                items.push_back(fmt::format(R"({{"n": {}, "name": {}}})", n, json_string(own)));
        }
        return {R"({"r": [)" + join(items, ",") + "]}"};
    }

    void make_up_names(std::mt19937_64& random) {
        const std::vector<std::string> pieces{"a", "b",  "'", "\"", "\\", ";",  ";n>=99",
                                              " ", "{}", "&", "%",  "é",  "\n", "${X}"};
        oracle.rows("CREATE TABLE t(n INTEGER, name TEXT)");
        names.assign(40, "");
        for (size_t n = 0; n < names.size(); ++n) {
            for (uint64_t count = random() % 4; count > 0; --count)
                names[n] += pieces[random() % pieces.size()];
            names[n].insert(random() % 2 == 0 ? 0 : names[n].size(), "x");
            oracle.rows(fmt::format("INSERT INTO t VALUES ({}, {})", n, enclosed(names[n], '\'')));
        }
    }

    std::vector<std::string> names;
    std::atomic<size_t> names_sent = 0;
};

TEST_F(Templates, NoTextChangesTheStructureOfAFilter) {
    std::mt19937_64 random(test_seed());
    make_up_names(random);
    statement_options.query.refresh = true;
    const std::vector<Dialect> dialects{{"'", "sql", "sql"},
                                        {"\"", "backslash", "backslash"},
                                        {"'", "backslash", "backslash"},
                                        {"\"", "sql", "backslash"},
                                        {"'", "", "sql"},
                                        {"", "", "backslash"}};
    for (const Dialect& dialect : dialects) {
        SCOPED_TRACE(dialect.quote + dialect.escape);
        source("join = {f = ';'}", "",
               "op = {'>=' = {field = 'f', template = 'n>={}'}, '<=' = {field = 'f', template = "
               "'n<={}'}}\n[[column]]\nname = 'name'\n" +
                   fmt::format("op = {{'=' = {{field = 'f', template = {}}}}}\n{}",
                               json_string("name=" + dialect.quote + "{}" + dialect.quote),
                               dialect.escape.empty() ? "" : "escape = " + json_string(dialect.escape)));
        site.answer_with([this, dialect](const ServerRequest& request) {
            return filtered(dialect, value_of(request.fields(), "f"));
        });
        names_sent = 0;
        size_t sendable = 0;
        for (const std::string& name : names) {
            ask(fmt::format("SELECT * FROM t WHERE name = {} AND n BETWEEN {} AND {}", enclosed(name, '\''),
                            random() % 10, 30 + random() % 10));
            sendable += name.find('\n') == std::string::npos ? 1U : 0U;
        }
        if (&dialect - dialects.data() < 2) {
            EXPECT_EQ(names_sent, sendable);
        }
    }
}

TEST_F(Templates, FollowTheFixedValueAndServeTheCache) {
    source("fields = {f = 'open'}\njoin = {f = ' and '}", "",
           "nullable = false\nop = {'>=' = {field = 'f', template = 'n ge {}'}, '<=' = {field = 'f', "
           "template = 'n le {}'}}");
    site.answer_with([](const ServerRequest& request) {
        return value_of(request.fields(), "f").ends_with("20") ? numbers(10, 20) : numbers(-2, 9);
    });
    EXPECT_EQ(rows("SELECT n FROM t WHERE n > -3 AND n < 10").size(), 12U);
    EXPECT_EQ(last_field("f"), "open and n ge -2 and n le 9");
    EXPECT_EQ(rows("SELECT n FROM t WHERE n BETWEEN 0 AND 20").size(), 21U);
    EXPECT_EQ(last_field("f"), "open and n ge 10 and n le 20");
}

TEST_F(Templates, LetACappedSearchBeSplitByAnotherColumnOfTheSameField) {
    source("join = {f = ';'}", "cap = 3",
           "nullable = false\nop = {'>=' = {field = 'f', template = 'n>={}'}, '<=' = {field = 'f', template "
           "= 'n<={}'}}\n"
           "[[column]]\nname = 'name'\nop = {'=' = {field = 'f', template = 'name={}'}}");
    names.assign(9, "x");
    site.answer_with(
        [this](const ServerRequest& request) { return filtered({}, value_of(request.fields(), "f")); });
    EXPECT_EQ(rows("SELECT n FROM t WHERE name = 'x'").size(), 9U);
    EXPECT_GT(stats.requests, 3);
}

TEST_F(Templates, HoldListsAndWildCards) {
    source("", "",
           "op = {'>=' = {field = 'q', template = 'n:[{} TO *]'}}\nany = '*'\n[[column]]\nname = "
           "'tag'\nescape = 'sql'\n"
           "separator = \"','\"\nop = {in = {field = 'q', template = \"tag in ('{}')\"}}");
    rows("SELECT n FROM t WHERE tag IN ('a''b', 'c')");
    EXPECT_EQ(last_field("q"), "tag in ('a''b','c') n:[* TO *]");
}

TEST_F(Templates, CanBeRepeatedWrappedOrJson) {
    const std::string range =
        "op = {'>=' = {field = 'f', template = 'gte.{}'}, '<=' = {field = 'f', template = 'lte.{}'}}";
    const std::string statement = "SELECT n FROM t WHERE n BETWEEN 1 AND 2";
    source("join = {f = {repeat = true}}", "", range);
    rows(statement);
    source("join = {f = {separator = ',', template = 'x({})'}}", "", range);
    rows(statement);
    rows("SELECT n FROM t");
    source(
        "body = 'json'\njoin = {f = {separator = ',', template = '[{}]', json = true}}", "",
        R"(op = {'>=' = {field = 'f', template = '{"min":{}}'}, '<=' = {field = 'f', template = '{"max":{}}'}})");
    rows(statement);
    EXPECT_THAT(sent(), testing::ElementsAre("/t?f=gte.1&f=lte.2", "/t?f=x%28gte.1%2Clte.2%29", "/t",
                                             R"(/t {"f":[{"min":1},{"max":2}]})"));
}

TEST_F(Templates, RefuseAnUnsafeValueOfAMandatoryColumn) {
    source("", "",
           "[[column]]\nname = 'tag'\nin = 'mandatory'\nout = false\nop = {'=' = {field = 'q', template = "
           "'tag:{}'}}");
    refused("SELECT n FROM t WHERE tag = 'a OR b'", ErrorKind::Usage, {"cannot take", "a OR b"});
    EXPECT_THAT(sent(), testing::IsEmpty());
}

TEST_F(Templates, KeepASecretInTheFixedValueOutOfTheExplanation) {
    variables["TENANT"] = "made-up-tenant";
    source("fields = {f = 'tenant:${TENANT}'}", "", "op = {'=' = {field = 'f', template = 'n:{}'}}");
    EXPECT_THAT(explain("SELECT n FROM t WHERE n = 1"),
                testing::AllOf(HasSubstr("n:1"), Not(HasSubstr("made-up"))));
}

TEST_F(Templates, MistakesNameTheLineAndTheFix) {
    const std::string equal = "op = {'=' = {field = 'f', template = 'n:{}'}}\n";
    refuses("", "op = {'=' = {field = 'f', template = 'n'}}", {"t.toml:12", "no {}"});
    refuses("join = {g = ','}", equal, {"t.toml:3", "'g'", "f"});
    refuses("", "op = {in = {field = 'f', template = 'n:({})'}}", {"t.toml:12", "separator"});
    refuses("", "separator = \"'\"\nop = {in = {field = 'f', template = \"('{}')\"}}",
            {"t.toml:13", "quote"});
    refuses("", equal + "[[column]]\nname = 'm'\nop = {'=' = 'f'}", {"t.toml:15", "template = \"{}\""});
    refuses("url = 'http://127.0.0.1/t?f=open'", equal, {"t.toml:2", "`fields`"});
    refuses("join = {f = {repeat = true, separator = ','}}", equal, {"t.toml:3", "repeat"});
    refuses("join = {f = {json = true}}", equal, {"t.toml:12", "JSON"});
    refuses("", "separator = ','\nop = {in = {field = 'f', template = \"n in ('{}')\"}}",
            {"t.toml:13", "quote"});
    refuses("", "op = {'=' = 'n eq {}'}", {"t.toml:12", "template ="});
    refuses("", "op = {'=' = {field = 'f', template = '${KEY}:{}'}}", {"t.toml:12", "`fields`"});
    refuses("", "op = {'!=' = 'n'}", {"t.toml:12", "checks other conditions"});
    refuses("", "escape = ['sql', 'lucene']", {"t.toml:12", "one way"});
}

TEST_F(Templates, ABaseMayJoinAFieldAndDescribeDetailPagesThatASourceLacks) {
    describe("base", "[request]\njoin = {f = ','}\n[detail.id]\nrow = '/part'");
    source("");
    edit("t", "[request]", "extends = 'base.toml'\n[request]");
    EXPECT_EQ(rows("SELECT n FROM t").size(), 1U);
}

TEST_F(Templates, LeaveTheTypesOfFixedValuesInAJsonBody) {
    source("body = 'json'", "",
           "op = {'=' = {field = 'n', with = {exact = true, by = '7'}}}\n[[column]]\nname = 'm'\nop = {'=' = "
           "'m'}\nany = 0");
    rows("SELECT n FROM t WHERE n = 1");
    EXPECT_THAT(sent(), testing::ElementsAre(R"(/t {"n":1,"exact":true,"by":"7","m":0})"));
}

}  // namespace
}  // namespace formsql
