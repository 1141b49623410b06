// PagedSource is the fixture of tests that need a small JSON API of their own. It describes a source `t` with
// one integer column, n, whose rows the site gives under "r".

#pragma once

#include "base/text/strings.hpp"
#include "tests/support/end_to_end.hpp"

namespace formsql {

class PagedSource : public EndToEnd {
protected:
    using Rows = std::vector<Row>;

    /// The arguments are lines to add to each part of the description.
    void source(const std::string& request, const std::string& results = "",
                const std::string& columns = "") {
        const std::string url =
            request.starts_with("url") || request.starts_with("form") ? "" : "url = '${TESTBED_SITE}/t'\n";
        describe("t", fmt::format("[request]\n{}{}\nrate = 'unlimited'\n[results]\nformat = 'json'\nrows = "
                                  "'/r'\n{}\n[[column]]\nname = 'n'\ntype = 'integer'\n{}",
                                  url, request, results, columns));
    }

    /// A page with the numbers from `from` to `to`. `more` has further members, each after a comma.
    static ServerResponse numbers(int64_t from, int64_t to, const std::string& more = "") {
        std::vector<std::string> items;
        for (int64_t n = from; n <= to; ++n) items.push_back(fmt::format("{{\"n\": {}}}", n));
        return {fmt::format("{{\"r\": [{}]{}}}", join(items, ","), more), 200, "application/json"};
    }

    static int64_t number(const ServerRequest& request, const std::string& field, int64_t otherwise = 0) {
        return parse_integer(value_of(request.fields(), field)).value_or(otherwise);
    }

    void SetUp() override {
        site.answer_with([](const ServerRequest& /*request*/) { return numbers(1, 1); });
    }
};

}  // namespace formsql
