#include "web/formats/booleans.hpp"

#include "base/text/strings.hpp"

namespace formsql {

std::optional<bool> read_boolean(std::string_view text) {
    // A variation selector only asks for a mark to be drawn in colour.
    const std::string word = replace_all(folded(text), "\uFE0F", "");
    if (word.find(' ') != std::string::npos) return std::nullopt;
    if (has_word("true t yes y on 1 1.0 \u2713 \u2714 \u2705 \u2611", word)) return true;
    if (has_word("false f no n off 0 0.0 \u2717 \u2718 \u274C \u2610", word)) return false;
    return std::nullopt;
}

}  // namespace formsql
