// Sign, something on a page that suggests more rows, or the end, though the description does not read it.
#pragma once

#include <cstdint>
#include <string>

namespace formsql {

struct Sign {
    enum class Kind : uint8_t {
        Flag,           ///< The page says that more follow, as `has_more: true` does.
        Link,           ///< A link or a cursor. Some sites give one on the last page too.
        RowCount,       ///< A total, which means more rows only if it is not met.
        MaybeRowCount,  ///< A number whose name, such as `total`, could also mean a sum.
        PageCount,
        End,  ///< The page says that it is the last, as `has_more: false` and `next: null` do.
    };

    Kind kind;
    std::string what = {};  ///< What the page shows, such as "/has_more is true".
    std::string line = {};  ///< The line of a description that would read it.
    int64_t number = 0;     ///< The value of a count.

    bool is_count() const {
        return kind == Kind::RowCount || kind == Kind::MaybeRowCount || kind == Kind::PageCount;
    }
};

}  // namespace formsql
