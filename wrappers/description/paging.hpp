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
    std::optional<Body> body = {};  ///< If it is set, it is posted to the URL.
    Headers headers = {};

    bool operator==(const PageAddress& other) const = default;
};

/// How far a search has come.
struct PagePosition {
    int64_t pages = 0;  ///< The pages before this one.
    int64_t rows = 0;   ///< The rows that those gave, or the site's items if rows are nested in them.
};

/// The `size` and `exact` of a style that counts.
struct PageSize {
    int64_t rows;
    bool is_exact;  ///< The description promises that the site fills pages of this size.

    static PageSize read(const Setting& table) {
        return {table.at("size").integer(1, 100'000'000), table.boolean_or("exact", false)};
    }
};

class Paging {
public:
    virtual ~Paging() = default;

    /// The key of `[results]` that chooses this style.
    virtual std::string_view key() const = 0;

    virtual PageAddress first() const { return {}; }

    /// The address of the page at `position`. `next_page` is the link or cursor that the previous page gave,
    /// and `url` is that page's URL; a style that counts needs neither. Throws a source Error if the link
    /// cannot be followed.
    virtual PageAddress page_at(PagePosition position, const std::string& next_page,
                                const std::string& url) const = 0;

    /// The stated size of a full page; nothing unless the style counts.
    virtual std::optional<PageSize> page_size() const { return std::nullopt; }
    /// Whether a page is asked for by the number of rows received before it.
    virtual bool counts_rows() const { return false; }

    /// Where a page gives the link or cursor to the next one; null for a style that counts.
    virtual const Locator* next_locator() const { return nullptr; }
    virtual bool follows_links() const { return false; }

    /// The column whose value in the last row is the cursor; empty if there is none.
    virtual std::string_view cursor_column() const { return {}; }
    /// Whether what `next_locator` has found leads anywhere.
    virtual bool leads_on(const std::string& next_page) const { return !next_page.empty(); }
    /// The only fields of the search that are sent with a cursor; null if all are.
    virtual const std::vector<std::string>* fields_kept() const { return nullptr; }
};

}  // namespace formsql
