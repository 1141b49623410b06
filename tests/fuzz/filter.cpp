// Fuzzes the readers of what a description sends: filter templates and GraphQL queries.

#include "tests/fuzz/fuzz.hpp"
#include "web/formats/filter_template.hpp"
#include "web/formats/graphql.hpp"
#include "web/formats/json.hpp"

namespace formsql {

void fuzz(const std::string& input) {
    const std::string text = in_two(input).first;
    const std::string value = in_two(input).second;
    may_refuse([&] { GraphqlQuery::read(input); });
    // A JSON parser must find the value again, whole, between the quotes.
    const FilterTemplate string(R"("{}")", {Quoting::Backslash});
    if (const std::optional<std::string> safe = string.quote(value))
        require(JsonText(string.fill(*safe)).root().text() == value);
    for (const Quoting quoting : {Quoting::Unknown, Quoting::Sql, Quoting::Backslash, Quoting::Lucene}) {
        may_refuse([&] {
            const FilterTemplate filter(text, {quoting, value.size() % 2 == 0});
            const std::optional<std::string> safe = filter.quote(value);
            require(!safe || filter.keeps_quotes(*safe));
        });
    }
}

}  // namespace formsql
