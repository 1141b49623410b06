#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/parsing/word_code.hpp"

namespace formsql::sql {

struct Token {
    enum class Kind : uint8_t {
        Word,
        Reserved,  ///< a word that cannot be a name
        Quoted,    ///< a name in quotes or brackets
        String,
        Number,
        Blob,
        Parameter,
        Symbol,
        Unclosed,  ///< a quote or a comment that runs to the end
    };

    Kind kind;
    std::string_view text;
    uint64_t code = 0;  ///< of a word or a symbol

    bool is(std::string_view word) const { return code == code_of(word); }

    /// With any quotes taken off.
    std::string name() const;
};

using Tokens = std::vector<Token>;

/// Splits text into statements and tokens as SQLite does. The tokens point into the text.
class Lexer {
public:
    explicit Lexer(std::string_view text) : text_(text) {}

    /// The tokens up to the next semicolon, skipping empty statements. False at the end.
    bool next_statement(Tokens& tokens);

    /// Whether the last statement ended in a semicolon.
    bool terminated() const { return terminated_; }

private:
    void skip_blanks();
    Token next_token();

    std::string_view text_;
    bool terminated_ = false;
};

/// The tokens of the first statement.
Tokens tokenise(std::string_view text);

/// From the start of one token to the end of another in the same text.
inline std::string_view text_of(const Token& first, const Token& last) {
    return {first.text.data(), last.text.data() + last.text.size()};
}

}  // namespace formsql::sql
