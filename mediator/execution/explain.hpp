// The text of `formsql explain`: the native queries of a statement, how they match the cache, and the
// searches that it would send. It is made from the plans of the statement's first pass.

#pragma once

#include "mediator/execution/prepare.hpp"

namespace formsql {

struct Explanation {
    std::string text;
    int64_t min_requests = 0;
};

/// Call it after dry_run(), which makes the plans.
Explanation explanation_of(const Prepared& prepared, SourceTables& tables);

}  // namespace formsql
