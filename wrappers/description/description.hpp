// Description, everything that a source's TOML file says: its columns, how to send a search, and how to read
// the results. The loader has checked it and has expanded its environment variables.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cache/views/view.hpp"
#include "web/client/channel.hpp"
#include "web/formats/date_format.hpp"
#include "wrappers/config/environment.hpp"
#include "wrappers/description/authenticator.hpp"
#include "wrappers/description/form_location.hpp"
#include "wrappers/description/format.hpp"
#include "wrappers/description/paging.hpp"

namespace formsql {

class SearchProtocol;
struct GraphPattern;

/// The `[request]` table, which says how to send a search.
struct RequestSpec {
    std::string url;  ///< Empty if searches go to the form's action.
    std::optional<FormLocation> form;
    /// The method and the body type. Where one is not set, that of the form is used.
    std::optional<bool> post;
    std::optional<BodyType> body;
    Fields fields;
    Headers headers;
    Limits limits;
    int retries = 3;
    bool robots = false;
    const SearchProtocol* protocol = nullptr;     ///< The loader always sets it.
    std::shared_ptr<const GraphPattern> pattern;  ///< Null unless the source is a SPARQL endpoint.
};

/// The `[results]` table, which says how to read a response.
struct ResultsSpec {
    const Format* format = nullptr;
    std::optional<Locator> rows;
    std::optional<Locator> empty;
    std::optional<Locator> total;
    std::optional<Locator> pages;
    std::optional<Locator> more;
    std::optional<Locator> error;
    /// Whether to look for the usual signs of more rows, and for those of a failure.
    bool looks_for_more = true;
    bool looks_for_errors = true;
    std::vector<int> empty_statuses;
    std::shared_ptr<const Paging> paging;  ///< Null if all rows come on one page.
    std::optional<int64_t> cap;
    std::optional<std::string> charset;
};

/// How a column is read from a page and written into a form.
struct ColumnSpec {
    std::string heading;
    /// The locator applies to the cell under `heading`, or to the whole row if there is no heading.
    Locator locator;
    std::vector<std::string> nulls;
    DateFormat dates;
    char decimal = '.';
    std::map<Value, std::string> codes;
    std::string separator;
    bool is_regex = false;
    bool is_iri = false;
    Value example;              ///< A value that is known to find rows, for `check`.
    std::vector<Value> listed;  ///< The values of a `set` or `list` domain, in the order given.
};

/// A `[[find]]` block, which states a rule. The mediator parses its SQL.
struct FindSpec {
    std::string fragment;
    std::string other;
    bool equal = false;
    ErrorPosition position;

    std::string text() const { return fragment + (equal ? " equals " : " within ") + other; }
};

struct Description {
    Schema schema;
    std::vector<ColumnSpec> columns;
    std::string file = {};
    std::string about = {};
    Duration ttl = std::chrono::hours(24);
    std::shared_ptr<const Authenticator> login = {};  ///< Null if the site needs no login.
    RequestSpec request = {};
    ResultsSpec results = {};
    std::vector<FindSpec> finds = {};
    Secrets secrets = {};
    SourceId id = 0;        ///< Changes with any setting that can change the rows.
    uint64_t revision = 0;  ///< Changes with any setting at all.

    const std::string& name() const { return schema.name(); }
};

}  // namespace formsql
