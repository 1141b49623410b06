// DetailSpec, the columns of a source that are on the page behind one of its links.
#pragma once

#include <memory>

#include "wrappers/description/detail_address.hpp"

namespace formsql {

struct Description;

struct DetailSpec {
    size_t link;                  ///< The column that leads to the page.
    std::vector<size_t> columns;  ///< Those that are on the page.
    DetailAddress address = {};
    /// The pages, as a source of their own. Its columns are those above, then the page's name, and then the
    /// versions of the rows for which the page was fetched.
    std::shared_ptr<const Description> pages = {};

    size_t name_column() const { return columns.size(); }
    size_t versions_column() const { return columns.size() + 1; }
};

}  // namespace formsql
