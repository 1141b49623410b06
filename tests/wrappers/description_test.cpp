// Tests of how descriptions are read: defaults, error messages, ids and secrets.

#include "wrappers/description/description.hpp"

#include "base/text/strings.hpp"
#include "tests/support/expect.hpp"
#include "wrappers/loader/load_description.hpp"

namespace formsql {
namespace {

constexpr std::string_view kToml = R"([request]
url = "https://example.org/find"
[results]
rows = "tr"
[[column]]
name = "size"
type = "integer"
)";

Description changed(const std::string& old_text, const std::string& new_text,
                    const std::string& secret = "s3cret") {
    return parse_description(
        "t", replace_all(kToml, old_text, new_text), "t.toml",
        [&](const std::string& name) { return name == "KEY" ? std::optional(secret) : std::nullopt; });
}

TEST(Descriptions, HaveTheDocumentedDefaults) {
    const Description plain = changed("", "");
    EXPECT_EQ(plain.ttl, std::chrono::hours(24));
    EXPECT_EQ(plain.request.limits.rate, 5);
    EXPECT_EQ(plain.request.limits.concurrency, 4U);
    EXPECT_EQ(plain.columns[0].heading, "size");
    EXPECT_TRUE(plain.schema[0].nullable);
    EXPECT_FALSE(changed("type", "in = 'mandatory'\nop = {'=' = 's'}\ntype").schema[0].nullable);
}

TEST(Descriptions, MistakesNameTheFileTheLineAndTheFix) {
    const std::vector<std::vector<std::string>> mistakes{
        {"type", "tpye", "t.toml:7", "did you mean 'type'"},
        {"\"integer\"", "\"integr\"", "t.toml:7", "'integer'"},
        {"rows = \"tr\"", "rows = \"tr >\"", "t.toml:4", "bad CSS selector"},
        {"rows = \"tr\"", "rows = 5", "t.toml:4", "text in quotes"},
        {"rows = \"tr\"", "", "t.toml:3", "'rows' is missing"},
        {"rows = \"tr\"", "rows = \"tr", "t.toml:4", "not valid TOML"},
        {"https://", "ftp://", "t.toml:2", "http://"},
        {"find", "${NOPE}", "t.toml:2", "NOPE is not set"},
        {"find", "{what}", "t.toml:2", "{what}"},
        {"[results]", "rate = 'fast'\n[results]", "t.toml:3", "5/s"},
        {"[results]", "headers = {A = \"b\\r\\nC: d\"}\n[results]", "t.toml:3", "header 'A'"},
        {"[[column]]", "next = 'a'\npage = {field = 'p', size = 5}\n[[column]]", "t.toml:6", "second way"},
        {"type", "domain = {set = ['big']}\ntype", "t.toml:7", "'big' does not fit"},
        {"type", "op = {contains = 'q'}\ntype", "t.toml:7", "text columns"},
        {"type", "in = 'mandatory'\ntype", "t.toml:5", "needs an 'op'"},
        {"type", "pattern = '('\ntype", "t.toml:7", "regular expression"},
        {"[request]", "key = ['sise']\n[request]", "t.toml:1", "'size'"},
    };
    for (const auto& mistake : mistakes)
        expect_error(ErrorKind::Usage, {mistake[2], mistake[3]}, [&] { changed(mistake[0], mistake[1]); });
}

TEST(Descriptions, TheirIdChangesWithAllThatCanChangeTheRows) {
    const SourceId id = changed("", "").id;
    EXPECT_EQ(changed("[results]", "rate = '1/m' # slowly\r\n\n[results]").id, id);
    EXPECT_EQ(changed("[request]", "ttl = '1h'\n[request]").id, id);
    EXPECT_NE(changed("\"tr\"", "'tr.a'").id, id);
    EXPECT_NE(changed("find", "find?k=${KEY}", "one").id, changed("find", "find?k=${KEY}", "two").id);
}

TEST(Secrets, AreHiddenInEverySpelling) {
    const Secrets secrets = changed("[results]", "fields = {key = '${KEY}'}\n[results]", "a b&c/d").secrets;
    EXPECT_EQ(secrets.hide("x?key=zz&y=a+b%26c%2Fd said 'a b&c/d'"), "x?key=***&y=*** said '***'");
    EXPECT_TRUE(secrets.occur_in("http://other/?k=a%20b%26c/d"));
    EXPECT_FALSE(secrets.occur_in("http://other/?k=a"));
}

}  // namespace
}  // namespace formsql
