// Tests of naturalisation, which turns a condition into the searches that a form accepts.

#include "capabilities/forms/naturalise.hpp"

#include "base/text/strings.hpp"
#include "mediator/catalog/rule_reader.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/small_world.hpp"

namespace formsql {
namespace {

using enum Operator;
using Texts = std::vector<std::string>;

Texts searches(const Schema& schema, const std::string& condition) {
    Texts all;
    for (const NativeQuery& native :
         naturalise(schema, read_condition(condition, schema, false).regions().at(0))) {
        Texts terms;
        for (const Term& term : native.terms)
            terms.push_back(schema[term.column].ops.at(term.op).name + "=" + term.value.to_text());
        std::sort(terms.begin(), terms.end());
        all.push_back(join(terms, "&"));
    }
    return all;
}

/// Whether a site that honours the terms would return the row.
bool is_returned(const Row& row, const std::vector<Term>& terms) {
    return std::all_of(terms.begin(), terms.end(), [&](const Term& term) {
        const Value& value = row[term.column];
        if (value.is_null()) return false;
        if (term.op == Equal) return equal_folded(value.text(), term.value.text());
        if (term.op == Contains)
            return folded(value.text()).find(folded(term.value.text())) != std::string::npos;
        const int order = compare(value, term.value);
        return (order > 0 && (term.op == Greater || term.op == GreaterEqual)) ||
               (order < 0 && (term.op == Less || term.op == LessEqual)) ||
               (order == 0 && (term.op == GreaterEqual || term.op == LessEqual));
    });
}

TEST(Naturalise, EachWantedRowComesFromExactlyOneSearch) {
    for_many_seeds(300, [](Random& random) {
        const Region input = random_region(random, true);
        const std::vector<NativeQuery> natives = naturalise(small_schema(), input);
        for (const Row& row : small_rows()) {
            int times = 0;
            for (const NativeQuery& native : natives) {
                ASSERT_EQ(native.region.contains(row), is_returned(row, native.terms));
                times += native.filter.contains(row) && native.region.contains(row) ? 1 : 0;
            }
            ASSERT_EQ(times, input.contains(row) ? 1 : 0);
        }
    });
}

TEST(Naturalise, Translates) {
    const Schema schema("s", {{.name = "delay",
                               .type = Type::Integer,
                               .ops = {{GreaterEqual, {"min_delay"}}, {Less, {"under"}}}}});
    EXPECT_EQ(searches(schema, "delay > 14"), Texts{"min_delay=15"});
    EXPECT_EQ(searches(schema, "delay = 3"), Texts{"min_delay=3&under=4"});
    EXPECT_EQ(searches(schema, "delay > 14 OR delay IS NULL"), Texts{""});
}

TEST(Naturalise, GeneralisesThroughASearchBox) {
    const Schema exact("s", {{.name = "name", .ops = {{Contains, {"q"}}}}, {.name = "other"}});
    EXPECT_EQ(searches(exact, "name = 'Tom' AND other = 'x'"), Texts{"q=Tom"});
    EXPECT_EQ(searches(exact, "name GLOB 'To*'"), Texts{"q=To"});
    EXPECT_EQ(searches(exact, "name LIKE '%tom%'"), Texts{""}) << "LIKE ignores case, and this site does not";
    const Schema folding("s", {{.name = "name", .ops = {{Contains, {"q"}}}, .ignore_case = true}});
    EXPECT_EQ(searches(folding, "name LIKE 'a%tomas_b'"), Texts{"q=tomas"});
}

TEST(Naturalise, SpecialisesAsInThePapersSecondExample) {
    const Schema employee("employee", {{.name = "name"},
                                       {.name = "age", .type = Type::Integer, .ops = {{Equal, {"age"}}}},
                                       {.name = "title", .ops = {{Equal, {"title"}}}}});
    EXPECT_EQ(searches(employee, "20 <= age <= 22 AND title = 'manager'"),
              (Texts{"age=20&title=manager", "age=21&title=manager", "age=22&title=manager"}));
    EXPECT_EQ(searches(employee, "age BETWEEN 1 AND 900 AND title = 'manager'"), Texts{"title=manager"})
        << "one wide search is cheaper";
}

TEST(Naturalise, AMandatoryColumnTakesItsDomainOrIsRefused) {
    Column city{.name = "city", .mandatory = true, .ops = {{Equal, {"c"}}}, .nullable = false};
    expect_error(ErrorKind::Usage, {"shops", "city = '...'"},
                 [&] { searches(Schema("shops", {city}), "city > 'A'"); });
    city.domain = ValueSet::of(Type::Text, {"Oslo", "Rome", "Bern"});
    EXPECT_EQ(searches(Schema("shops", {city}), "city > 'C'"), (Texts{"c=Oslo", "c=Rome"}));
    EXPECT_EQ(searches(Schema("shops", {city}), "city = 'Paris'"), Texts{});
}

TEST(Naturalise, ABoxThatColumnsShareTakesOneOfThem) {
    const Schema books("books", {{.name = "author", .ops = {{Contains, {"s", {{"in", "author"}}}}}},
                                 {.name = "title", .ops = {{Contains, {"s", {{"in", "title"}}}}}}});
    EXPECT_EQ(searches(books, "author = 'Woolf' AND title = 'Orlando'"), Texts{"s=Woolf"});
}

}  // namespace
}  // namespace formsql
