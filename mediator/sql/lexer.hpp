// The SQL lexer, which splits text into statements and tokens as SQLite does. The tokens point into the text,
// which must outlive them.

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
        Reserved,  ///< A word that cannot be a name.
        Quoted,    ///< A name in quotes or brackets.
        String,
        Number,
        Blob,
        Parameter,
        Symbol,
        Unclosed,  ///< A quote that is never closed, with the rest of the text.
    };

    Kind kind;
    std::string_view text;
    uint64_t code = 0;  ///< The code_of() a word or a symbol, and 0 for other tokens.

    bool is(std::string_view word) const { return code == code_of(word); }

    /// The text without its quotes, if it has any.
    std::string name() const;
};

using Tokens = std::vector<Token>;

class Lexer {
public:
    explicit Lexer(std::string_view text) : text_(text) {}

    /// Reads the tokens up to the next semicolon, skipping empty statements. Returns false if none is left.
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

/// The text from the start of `first` to the end of `last`, which must point into the same text.
inline std::string_view text_of(const Token& first, const Token& last) {
    return {first.text.data(), last.text.data() + last.text.size()};
}

}  // namespace formsql::sql
