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

struct RequestSpec {
    std::string url;  ///< empty where the form's action is meant
    std::optional<FormLocation> form;
    std::optional<bool> post;  ///< these two are the form's own unless given
    std::optional<BodyType> body;
    Fields fields;
    Headers headers;
    Limits limits;
    int retries = 3;
    bool robots = false;
    const SearchProtocol* protocol = nullptr;     ///< The loader always sets it.
    std::shared_ptr<const GraphPattern> pattern;  ///< null unless the source is a SPARQL endpoint
};

struct ResultsSpec {
    const Format* format = nullptr;
    std::optional<Locator> rows;
    std::optional<Locator> empty;
    std::optional<Locator> total;
    std::vector<int> empty_statuses;
    std::shared_ptr<const Paging> paging;  ///< null if all rows come on one page
    std::optional<int64_t> cap;
};

/// How a column is read from a page and written into a form.
struct ColumnSpec {
    std::string heading;
    Locator locator;  ///< within the cell under the heading if there is one, else within the row
    std::vector<std::string> nulls;
    DateFormat dates;
    char decimal = '.';
    std::map<Value, std::string> codes;
    std::string separator;
    bool is_regex = false;
    bool is_iri = false;
    Value example;              ///< a value that finds rows, for `check`
    std::vector<Value> listed;  ///< a domain that is a set or a list, in the order given
};

/// A `[[find]]` block, whose SQL is for the mediator to read.
struct FindSpec {
    std::string fragment;
    std::string other;
    bool equal = false;
    ErrorPosition position;

    std::string text() const { return fragment + (equal ? " equals " : " within ") + other; }
};

/// All that a description says of one source, checked, and with the environment filled in.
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
    SourceId id = 0;        ///< changes with all that can change the rows
    uint64_t revision = 0;  ///< changes with any key

    const std::string& name() const { return schema.name(); }
};

}  // namespace formsql
