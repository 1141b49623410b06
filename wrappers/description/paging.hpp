// Paging, the interface to a way of getting from one page of results to the next. A style either counts (by
// page number or offset), or reads a link or a cursor from each page. To add a style, write it in a file of
// its own and list it in wrappers/loader/registry.cpp.
#pragma once

#include "wrappers/description/format.hpp"

namespace formsql {

/// How to ask for one page of a search: by its URL, or else with these fields added.
struct PageAddress {
    Fields fields = {};
    std::string url = {};

    bool operator==(const PageAddress& other) const = default;
};

class Paging {
public:
    virtual ~Paging() = default;

    virtual PageAddress first() const { return {}; }

    /// The address of the page at `index`, where the first page is 0. `next_page` is the link or cursor that
    /// the previous page gave, and `url` is that page's URL; a style that counts needs neither. Throws a
    /// source Error if the link cannot be followed.
    virtual PageAddress page_at(int64_t index, const std::string& next_page,
                                const std::string& url) const = 0;

    /// The number of rows on a full page; nothing unless the style counts.
    virtual std::optional<int64_t> page_size() const { return std::nullopt; }

    /// Where a page gives the link or cursor to the next one; null for a style that counts.
    virtual const Locator* next_locator() const { return nullptr; }
    virtual bool follows_links() const { return false; }
};

}  // namespace formsql
