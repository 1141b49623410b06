// Fuzzes descriptions and extraction. The input is a description, a zero byte, and a page to read with it.
// That page is also the text of any file that the description extends.

#include "mediator/catalog/rule_reader.hpp"
#include "tests/fuzz/fuzz.hpp"
#include "wrappers/extract/page.hpp"
#include "wrappers/loader/load_description.hpp"
#include "wrappers/search/search.hpp"
#include "wrappers/site/search_fields.hpp"

namespace formsql {

void fuzz(const std::string& input) {
    const size_t end = std::min(input.find('\0'), input.size());
    const std::string rest = input.substr(std::min(end + 1, input.size()));
    apparent_base(input, "t.toml");
    const Description description = parse_description(
        "t", input.substr(0, end), "t.toml", [](const std::string& /*name*/) { return "http://h"; },
        [&](const std::string& /*path*/) { return std::string(rest); });
    may_refuse([&] {
        read_knowledge(description, [&](const std::string& /*name*/) { return &description.schema; });
    });
    search_request(description, nullptr, search_fields(description, {}));
    read_page(description, {"http://h/", 200, {}, rest});
}

}  // namespace formsql
