// Helpers for tests that describe a source in a few lines and read one response with it.

#pragma once

#include "tests/support/expect.hpp"
#include "wrappers/extract/page.hpp"
#include "wrappers/loader/load_description.hpp"

namespace formsql {

/// A description with these lines in [results], and these inline tables as its columns.
struct Shape {
    using Rows = std::vector<Row>;

    std::string results;
    std::string columns = "{name = 'id', type = 'integer'}, {name = 'name'}";

    Description description() const {
        return parse_description(
            "t", fmt::format("request.url = 'http://h/'\ncolumn = [{}]\n[results]\n{}", columns, results),
            "t.toml");
    }

    Page page(const std::string& body) const {
        return read_page(description(), {"http://h/list", 200, {}, body});
    }

    Rows rows(const std::string& body) const { return page(body).rows; }

    void expect_refusal(const std::string& body, const std::vector<std::string>& words) const {
        SCOPED_TRACE(body);
        expect_error(ErrorKind::Source, words, [&] { page(body); });
    }

    /// Expects the description itself to be refused, with its file.
    void expect_misuse(std::vector<std::string> words) const {
        words.emplace_back("t.toml:");
        expect_error(ErrorKind::Usage, words, [&] { description(); });
    }
};

}  // namespace formsql
