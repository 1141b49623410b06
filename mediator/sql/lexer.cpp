#include "mediator/sql/lexer.hpp"

#include <algorithm>
#include <array>

namespace formsql::sql {
namespace {

using TokenKind = Token::Kind;

bool is_reserved(uint64_t code) {
    static const std::vector<uint64_t> reserved = [] {
        std::vector<uint64_t> codes;
        for (const std::string_view word : split("add all alter and as autoincrement between case check "
                                                 "collate commit constraint create default deferrable delete "
                                                 "distinct drop else escape except exists foreign from group "
                                                 "having in index insert intersect into is isnull join "
                                                 "limit not nothing notnull null on or order primary "
                                                 "references returning select set table then to transaction "
                                                 "union unique update using values when where",
                                                 ' ')) {
            codes.push_back(code_of(word));
        }
        std::sort(codes.begin(), codes.end());
        return codes;
    }();
    return std::binary_search(reserved.begin(), reserved.end(), code);
}

bool is_name_character(char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '$' || static_cast<unsigned char>(c) >= 0x80;
}

size_t name_end(std::string_view text, size_t from) {
    while (from < text.size() && is_name_character(text[from])) ++from;
    return from;
}

/// The position after the quote that closes the one at `open`, or 0 if there is none.
size_t quoted_end(std::string_view text, size_t open) {
    const char mark = text[open] == '[' ? ']' : text[open];
    for (size_t at = text.find(mark, open + 1); at != std::string_view::npos; at = text.find(mark, at + 2)) {
        if (mark == ']' || at + 1 == text.size() || text[at + 1] != mark) return at + 1;
    }
    return 0;
}

size_t number_end(std::string_view text) {
    const bool is_hex = text.size() > 1 && fold(text[1]) == 'x';
    size_t end = name_end(text, 0);
    if (!is_hex && end < text.size() && text[end] == '.') end = name_end(text, end + 1);
    const bool signed_exponent =
        !is_hex && fold(text[end - 1]) == 'e' && end < text.size() && (text[end] == '+' || text[end] == '-');
    return signed_exponent ? name_end(text, end + 1) : end;
}

size_t symbol_end(std::string_view text) {
    constexpr std::array<std::string_view, 10> kLong{"->>", "->", "<=", ">=", "<>",
                                                     "!=",  "==", "||", "<<", ">>"};
    const auto* found = std::find_if(kLong.begin(), kLong.end(),
                                     [&](std::string_view symbol) { return text.starts_with(symbol); });
    return found != kLong.end() ? found->size() : 1;
}

std::pair<TokenKind, size_t> kind_and_length(std::string_view text) {
    const char c = text.front();
    const char second = text.size() > 1 ? text[1] : '\0';
    if (c == '\'') return {TokenKind::String, quoted_end(text, 0)};
    if (c == '"' || c == '`' || c == '[') return {TokenKind::Quoted, quoted_end(text, 0)};
    if (fold(c) == 'x' && second == '\'') return {TokenKind::Blob, quoted_end(text, 1)};
    if (is_digit(c) || (c == '.' && is_digit(second))) return {TokenKind::Number, number_end(text)};
    if (c == '?')
        return {TokenKind::Parameter, std::min(text.find_first_not_of("0123456789", 1), text.size())};
    if (c == ':' || c == '@' || c == '$') return {TokenKind::Parameter, name_end(text, 1)};
    if (is_name_character(c)) return {TokenKind::Word, name_end(text, 0)};
    return {TokenKind::Symbol, symbol_end(text)};
}

}  // namespace

std::string Token::name() const {
    if (kind != TokenKind::Quoted && kind != TokenKind::String) return std::string(text);
    const std::string_view inner = text.substr(1, text.size() - 2);
    if (text.front() == '[' || inner.find(text.front()) == std::string_view::npos) return std::string(inner);
    return replace_all(inner, std::string(2, text.front()), text.substr(0, 1));
}

void Lexer::skip_blanks() {
    const auto skip_past = [&](std::string_view end) {
        const size_t at = text_.find(end, 2);
        text_.remove_prefix(at == std::string_view::npos ? text_.size() : at + end.size());
    };
    while (!text_.empty()) {
        if (is_space(text_.front())) {
            text_.remove_prefix(1);
        } else if (text_.starts_with("--")) {
            skip_past("\n");
        } else if (text_.starts_with("/*")) {
            skip_past("*/");
        } else if (text_.starts_with("\xEF\xBB\xBF")) {  // Joined files can have a byte order mark inside.
            text_.remove_prefix(3);
        } else {
            return;
        }
    }
}

Token Lexer::next_token() {
    const auto [kind, size] = kind_and_length(text_);
    Token token = size == 0 ? Token{TokenKind::Unclosed, text_} : Token{kind, text_.substr(0, size)};
    text_.remove_prefix(token.text.size());
    if (token.kind == TokenKind::Word || token.kind == TokenKind::Symbol) token.code = code_of(token.text);
    if (token.kind == TokenKind::Word && is_reserved(token.code)) token.kind = TokenKind::Reserved;
    return token;
}

bool Lexer::next_statement(Tokens& tokens) {
    tokens.clear();
    for (skip_blanks(); !text_.empty(); skip_blanks()) {
        const Token token = next_token();
        terminated_ = token.kind == TokenKind::Symbol && token.text == ";";
        if (!terminated_) {
            tokens.push_back(token);
        } else if (!tokens.empty()) {
            return true;
        }
    }
    return !tokens.empty();
}

Tokens tokenise(std::string_view text) {
    Tokens tokens;
    Lexer(text).next_statement(tokens);
    return tokens;
}

}  // namespace formsql::sql
