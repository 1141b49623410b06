#include "mediator/sql/statement.hpp"

#include <algorithm>

namespace formsql::sql {
namespace {

constexpr size_t kBytesShown = 60;  // An error shows this much on each side of its position.

bool continues_character(char c) {
    return (static_cast<unsigned char>(c) & 0xC0U) == 0x80;
}

size_t characters(std::string_view text) {
    return text.size() - static_cast<size_t>(std::count_if(text.begin(), text.end(), continues_character));
}

}  // namespace

Error Statement::error_at(const char* at, const std::string& message) const {
    const std::string_view before(script.data(), at);
    const std::string_view left = before.substr(before.rfind('\n') + 1);
    std::string_view right = script.substr(before.size());
    right = right.substr(0, right.find_first_of("\r\n"));
    std::string_view shown = left.substr(left.size() - std::min(left.size(), kBytesShown));
    while (!shown.empty() && continues_character(shown.front())) shown.remove_prefix(1);
    const std::string line = replace_all(std::string(shown) + abridged(right, kBytesShown), "\t", " ");
    const ErrorPosition position{.line = std::count(before.begin(), before.end(), '\n') + 1,
                                 .column = static_cast<int64_t>(characters(left)) + 1};
    return {ErrorCode::InvalidSql,
            fmt::format("line {}, column {}: {}\n  {}\n  {}^", position.line, position.column, message, line,
                        std::string(characters(shown), ' ')),
            position};
}

Statement only_statement(std::string_view text) {
    Statement statement{text};
    Lexer lexer(text);
    if (!lexer.next_statement(statement.tokens)) throw usage_error("there is no statement");
    if (Tokens more; lexer.next_statement(more))
        throw statement.error_at(more.front().text.data(), "only one statement can be given here");
    return statement;
}

}  // namespace formsql::sql
