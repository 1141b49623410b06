// EnvelopeMember, a named value that a page of data has beside its rows.
#pragma once

#include <string>

namespace formsql {

struct EnvelopeMember {
    std::string select;  ///< Where it is, as a description would say.
    std::string name;
    std::string text;             ///< Its value. It is empty for a null, and for what holds nothing.
    bool is_beside_rows = false;  ///< Whether it belongs to the document itself, or to what holds the rows.
    /// Whether it is beside the rows, or in a member such as `meta` or `paging`, and so likely about them.
    bool is_about_rows = false;
};

}  // namespace formsql
