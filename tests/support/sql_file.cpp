#include "tests/support/sql_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "base/text/regex.hpp"
#include "base/text/strings.hpp"
#include "mediator/sql/lexer.hpp"

namespace formsql {
namespace {

bool matches_whole(std::string_view text, const std::string& pattern) {
    return Regex(pattern).matches_whole(text);
}

class SqlFileParser {
public:
    explicit SqlFileParser(std::string_view script) : script_(script) {}

    std::vector<SqlCase> parse() const {
        std::vector<SqlCase> cases;
        sql::Lexer lexer(script_);
        const char* done = script_.data();
        for (sql::Tokens tokens; lexer.next_statement(tokens);) {
            SqlCase& next = cases.emplace_back();
            next.statement = sql::text_of(tokens.front(), tokens.back());
            for (const sql::Token& token : tokens) {
                read_comments({done, token.text.data()}, &token == &tokens.front() ? &next : nullptr);
                done = token.text.data() + token.text.size();
            }
        }
        read_comments({done, script_.data() + script_.size()}, nullptr);
        if (cases.empty()) fail(script_, "the file has no statement");
        return cases;
    }

private:
    [[noreturn]] void fail(std::string_view place, std::string_view reason) const {
        throw std::invalid_argument(
            fmt::format("line {}: {}", std::count(script_.data(), place.data(), '\n') + 1, reason));
    }

    /// `gap` is the text between two tokens. `below` is the statement that follows it, or null if none
    /// begins.
    void read_comments(std::string_view gap, SqlCase* below) const {
        for (const std::string_view line : split(gap, '\n')) {
            const size_t start = line.find_first_not_of("; \t\r");
            if (start == std::string_view::npos) continue;
            const std::string_view comment = trimmed(line.substr(start));
            if (matches_whole(comment, R"(-- [A-Z][^ :]*( +[^ :].*)?\.|/\*[^:]*\*/)")) continue;
            if (!matches_whole(comment, R"(-- [a-z]+: \S.*)"))
                fail(line, "a comment must be '-- name: value', or prose with a capital and a full stop");
            // A comment on the last line of a statement would seem to belong to that statement.
            const bool follows_token = line.data() == gap.data() && gap.data() != script_.data();
            if (below == nullptr || follows_token) fail(line, "a directive must stand above a statement");
            read_directive(comment, *below);
        }
    }

    void read_directive(std::string_view comment, SqlCase& target) const {
        const size_t colon = comment.find(':');
        const std::string_view name = comment.substr(3, colon - 3);
        std::string value(comment.substr(colon + 2));
        const auto checked = [&](const auto& earlier, const std::string& pattern) {
            if (earlier) fail(comment, fmt::format("'{}' is given twice", name));
            if (!matches_whole(value, pattern))
                fail(comment, fmt::format("'{}' cannot be '{}'", name, value));
            return value;
        };
        if (name == "requests") {
            target.requests = std::stoul(checked(target.requests, R"(\d{1,9})"));
        } else if (name == "match") {
            target.match = checked(target.match, "((exact|containing|contained|overlapping|disjoint)( |$))+");
        } else if (name == "means") {
            target.means = checked(target.means, ".+");
        } else if (name == "error") {
            target.error = checked(target.error, ".+");
        } else if (name == "fetch") {
            target.fetch = checked(target.fetch, "auto|narrow");
        } else {
            fail(comment, fmt::format("there is no directive '{}'", name));
        }
        if (target.means && target.error) fail(comment, "'means' and 'error' exclude each other");
    }

    std::string_view script_;
};

}  // namespace

std::vector<SqlCase> parse_sql_file(std::string_view script) {
    return SqlFileParser(script).parse();
}

}  // namespace formsql
