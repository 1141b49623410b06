#pragma once

#include "mediator/execution/prepare.hpp"

namespace formsql {

/// What a statement would do, from the plans of its first pass.
struct Explanation {
    std::string text;
    int64_t min_requests = 0;
};

Explanation explanation_of(const Prepared& prepared, SourceTables& tables);

}  // namespace formsql
