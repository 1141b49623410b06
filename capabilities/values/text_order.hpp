// The search by which dates and timestamps place any text among their own.
#pragma once

#include <string_view>

namespace formsql {

/// The first number from `first` to `last` whose text does not sort before `text`; `last` + 1 if there is
/// none. The texts must sort as their numbers do.
template <class Number, class TextOf>
Number first_not_before(std::string_view text, Number first, Number last, const TextOf& text_of) {
    Number low = first;
    Number high = last + 1;
    while (low < high) {
        const Number middle = low + (high - low) / 2;
        if (text_of(middle) < text) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

}  // namespace formsql
