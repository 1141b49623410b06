// Guesses the charset of a text that declares none.
#pragma once

#include <string>
#include <string_view>

namespace formsql {

struct CharsetGuess {
    std::string charset;
    bool is_safe;  ///< Whether no other likely charset gives another text.
};

CharsetGuess guess_charset(std::string_view bytes);

}  // namespace formsql
