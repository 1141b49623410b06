// Description, everything that a source's TOML file says: its columns, how to send a search, and how to read
// the results. The loader has checked it and has expanded its environment variables.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "cache/views/view.hpp"
#include "wrappers/config/environment.hpp"
#include "wrappers/description/authenticator.hpp"
#include "wrappers/description/column_spec.hpp"
#include "wrappers/description/detail_spec.hpp"
#include "wrappers/description/request_spec.hpp"
#include "wrappers/description/results_spec.hpp"
#include "wrappers/description/sharing.hpp"

namespace formsql {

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
    /// Whether the site's headers say how long rows last. `ttl` then limits only what is learnt about the
    /// site.
    bool site_sets_ttl = false;
    std::shared_ptr<const Authenticator> login = {};  ///< Null if the site needs no login.
    RequestSpec request = {};
    ResultsSpec results = {};
    std::vector<DetailSpec> details = {};
    std::vector<FindSpec> finds = {};
    Secrets secrets = {};
    Sharing sharing = {};
    SourceId id = 0;        ///< Changes with any setting that can change the rows.
    uint64_t revision = 0;  ///< Changes with any setting at all.

    const std::string& name() const { return schema.name(); }
};

}  // namespace formsql
