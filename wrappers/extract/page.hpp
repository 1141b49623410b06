// Page, the content of one response to a search: its rows, and all that it says about the rest of the search.
#pragma once

#include "web/http/freshness.hpp"
#include "wrappers/description/description.hpp"
#include "wrappers/extract/signs/sign.hpp"

namespace formsql {

/// One of the things that a site counts, such as an order, where each holds any number of our rows.
struct Item {
    uint64_t hash = 0;  ///< That of its text, by which it is known if it comes again.
    size_t rows = 0;
};

/// Says that `rows` leads to nothing in any item of a page, not even to a null or an empty list.
struct MissingRows {
    /// A member that the items have in its place, and that holds the columns; empty if there is none.
    std::string likely_member = {};
};

/// How the groups of a column with `above` meet the edges of a page, since a group may run over several.
struct GroupEdges {
    size_t column = 0;
    size_t rows_before_heading = 0;        ///< The rows at the top that no heading of this page stands over.
    std::optional<Value> running_on = {};  ///< The value that holds at the end; nothing if it has no heading.
};

struct Page {
    std::string url;
    std::vector<Row> rows = {};
    std::vector<Item> items = {};  ///< Empty unless the rows are nested.
    std::optional<MissingRows> missing_rows = {};
    std::vector<GroupEdges> groups = {};  ///< Empty unless there is paging.
    std::optional<int64_t> total = {};
    std::optional<int64_t> page_count = {};
    std::optional<bool> more = {};              ///< What `more` says; nothing if it finds nothing.
    std::optional<std::string> next_page = {};  ///< The link or the cursor to the next page.
    /// Set if a form is submitted to get the next page. Its URL is `next_page`, which may well be this
    /// page's.
    std::optional<HttpRequest> next_request = {};
    /// If the cursor is taken from the last row or item, that which each of them would give.
    std::vector<std::string> cursors = {};
    std::vector<Sign> signs = {};  ///< Those of more rows.
    bool says_last = false;        ///< It has a sign of the end.
    /// What a later page with no rows must resemble to be taken for the end of the same list: the title of an
    /// HTML page, and otherwise the text at which `empty` looks.
    std::string signature = {};
    bool matches_empty = false;  ///< `empty` matches, though there may be rows.
    bool truncated = false;      ///< The response says that it reached the site's row limit.
    bool is_empty_by_status = false;
    bool is_past_the_end = false;  ///< The site refuses the page in a way that means that there is none.
    bool asks_for_login = false;
    bool unchanged = false;  ///< The status was 304, Not Modified.
    std::optional<Validator> validator = {};
    Freshness freshness = {};                ///< It is read only if the site sets the ttl.
    std::vector<std::string> warnings = {};  ///< What was doubtful in reading the page.

    /// The length of the page as the site counts it.
    int64_t length() const { return items.empty() ? std::ssize(rows) : std::ssize(items); }
};

/// What the earlier pages of a search lead us to expect of this one.
struct PageExpectation {
    std::optional<std::string> signature = {};  ///< That of the first page; nothing for the first itself.
    /// The page is asked for only to make sure that the search has ended.
    bool may_be_past_the_end = false;
    bool matches_empty = false;  ///< Whether the first page did, so that a match says nothing.
};

/// Reads a response as the description says. Throws a source Error, with the URL, if it is not a page of
/// results.
Page read_page(const Description& description, HttpResponse response, const PageExpectation& expected = {});

}  // namespace formsql
