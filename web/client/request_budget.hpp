#pragma once

#include <functional>
#include <memory>

#include "base/error.hpp"
#include "base/text/units.hpp"
#include "web/http/secrets.hpp"

namespace formsql {

/// The requests of one statement: their count, their limit and their owner's say in them.
struct RequestBudget {
    int64_t max_requests = kUnlimited;
    int64_t requests = 0;
    int64_t bytes = 0;

    /// Called often while requests are out, maybe on another thread. It may throw to stop the job.
    std::function<void(const RequestBudget&)> watch = {};

    /// Throws unless `more` requests to `source` stay within the limit.
    void expect(int64_t more, std::string_view source) const {
        if (more <= max_requests - requests) return;
        throw make_error(
            ErrorCode::RequestLimit,
            "{}: the statement needs at least {} requests, and --max-requests is {}; narrow it, or raise the "
            "limit",
            source, requests + more, max_requests);
    }
};

/// Requests that stand or fall together, such as the pages of one search.
struct RequestGroup {
    RequestBudget& budget;
    std::string source;

    /// Gets a source's failure in any step, and may throw in turn. Unset, the failure stops the job.
    std::function<void(const Error&)> on_failure = {};

    /// Its remaining steps are dropped.
    bool abandoned = false;
    int64_t requests = 0;
    /// What the event loop hides in the group's failures. The HttpClient sets it with the first request.
    const Secrets* secrets = nullptr;
};

using RequestGroupPtr = std::shared_ptr<RequestGroup>;

}  // namespace formsql
