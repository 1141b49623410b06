// Fuzzes the HTML reader: its limits, the tree, styles, text, tables and forms. The input is a selector on
// the first line, and then a page.

#include <array>

#include "base/text/encodings.hpp"
#include "tests/fuzz/fuzz.hpp"
#include "web/html/postback.hpp"
#include "web/html/selector.hpp"
#include "web/html/table.hpp"

namespace formsql {

void fuzz(const std::string& input) {
    const std::pair<std::string, std::string> parts = in_two(input);
    HttpResponse response{"http://h/a/b?c", 200, {}, parts.second};
    const HtmlPage page(response);
    may_refuse([&] {
        const Selector selector(parts.first);
        const Element& scope = *page.document().below("html");
        const std::vector<const Element*> all = selector.all(scope);
        require(selector.first(scope) == (all.empty() ? nullptr : all.front()));
    });
    for (const Element& element : page.document().descendants()) {
        if (element.tag == "td" && element.descendant_count > 0) {
            require(is_utf8(element.text()));
            require(is_utf8(element.lines(std::array{element.last_child})));
        }
        if (element.tag == "form") may_refuse([&] { submission_of(page, element, {}).request(); });
        if (has_word("a button input", element.tag)) may_refuse([&] { submission_on_click(page, element); });
        if (element.tag != "table") continue;
        const Table table(element);
        table.columns_under("a > b", table.rows().size());
    }
}

}  // namespace formsql
