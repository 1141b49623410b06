// Tests of how a text is escaped for a template, and of which texts are refused.

#include "web/formats/filter_template.hpp"

#include "tests/support/expect.hpp"

namespace formsql {
namespace {

std::string filled(const std::string& text, Escape escape, std::string_view value) {
    const FilterTemplate filter(text, escape);
    const std::optional<std::string> safe = filter.quote(value);
    return safe ? filter.fill(*safe) : "refused";
}

TEST(FilterTemplates, EscapeATextBetweenQuotes) {
    EXPECT_EQ(filled("a eq '{}'", {Quoting::Sql}, R"(O'Hare "\)"), R"(a eq 'O''Hare "\')");
    EXPECT_EQ(filled(R"(up{a="{}"})", {Quoting::Backslash}, R"(x"\'{})"), R"(up{a="x\"\\'{}"})");
    EXPECT_EQ(filled(R"(a:"{}")", {Quoting::Lucene}, R"(x OR "y*)"), R"(a:"x OR \"y*")");
    EXPECT_EQ(filled(R"(a=~"{}.*")", {Quoting::Backslash, true}, "v1.2"), R"(a=~"v1\\.2.*")");
    EXPECT_EQ(filled("a = '{}' or b = '{}'", {}, "x y"), "a = 'x y' or b = 'x y'");
}

TEST(FilterTemplates, RefuseWhatTheEscapeDoesNotCover) {
    EXPECT_EQ(filled("a eq '{}'", {}, "O'Hare"), "refused");
    EXPECT_EQ(filled("a eq '{}'", {}, "x\\"), "refused");
    EXPECT_EQ(filled("a eq '{}'", {Quoting::Backslash}, "O'Hare"), "refused");
    EXPECT_EQ(filled(R"(a = "{}")", {Quoting::Sql}, "x\""), "refused");
    EXPECT_EQ(filled(R"(a = "{}")", {Quoting::Sql}, "O'Hare"), R"(a = "O'Hare")");
    EXPECT_EQ(filled("a = `{}`", {Quoting::Backslash}, "x`"), "refused");
    EXPECT_EQ(filled("a like '%{}%'", {Quoting::Sql}, "[a]"), "refused");
    for (const char* value : {"a\nb", "a\u2028b", "a\xFF"})
        EXPECT_EQ(filled("eq.{}", {Quoting::Needless}, value), "refused");
}

TEST(FilterTemplates, TakeOnlyPlainTermsOutsideQuotes) {
    for (const Quoting quoting : {Quoting::Unknown, Quoting::Sql, Quoting::Backslash}) {
        for (const char* term : {"bolt", "PROJ-12", "v1.2", "Köln"})
            EXPECT_EQ(filled("{}", {quoting}, term), term);
        for (const char* text : {"a b", "-a", "a:b", "a*", "a,b", "a)", "1..5", "OR", "null", "a\u3000b"})
            EXPECT_EQ(filled("name:{}", {quoting}, text), "refused") << text;
    }
    EXPECT_EQ(filled("name:{}*", {Quoting::Lucene}, "-a (b)*"), R"(name:\-a\ \(b\)\**)");
    EXPECT_EQ(filled("name:'{}'", {Quoting::Lucene}, "a OR b"), R"(name:'a\ OR\ b')");
    EXPECT_EQ(filled("name:{}", {Quoting::Lucene}, ">5"), "refused");
    EXPECT_EQ(filled("name:{}", {Quoting::Lucene}, "AND"), "refused");
    EXPECT_EQ(filled("eq.{}", {Quoting::Needless}, "a 'b', c"), "eq.a 'b', c");
}

TEST(FilterTemplates, ThatCannotBeFilledSafelyAreErrors) {
    for (const auto& [text, word] : std::map<std::string, std::string>{
             {"a eq 1", "no {}"}, {"a eq '{}", "close"}, {"'{}' {}", "alike"}, {"a:\\{}", "backslash"}}) {
        expect_error(ErrorKind::Usage, {word}, [given = text] { const FilterTemplate filter(given, {}); });
    }
}

}  // namespace
}  // namespace formsql
