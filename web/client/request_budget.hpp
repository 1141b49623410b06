// RequestBudget, which counts the HTTP requests of one statement and enforces their limit, and RequestGroup,
// a set of those requests that succeed or fail together.
#pragma once

#include <functional>
#include <memory>

#include "base/error.hpp"
#include "base/text/units.hpp"
#include "web/http/secrets.hpp"

namespace formsql {

struct RequestBudget {
    int64_t max_requests = kUnlimited;
    int64_t requests = 0;
    int64_t bytes = 0;

    /// Called often while requests are in flight, possibly on another thread. It may throw to stop the
    /// statement.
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

/// The requests of one unit of work, such as the pages of one search.
struct RequestGroup {
    RequestBudget& budget;
    std::string source;

    /// Receives a source Error from any of the group's steps, and may throw. If it is not set, the Error
    /// stops the statement.
    std::function<void(const Error&)> on_failure = {};

    /// Whether the event loop is to drop the group's remaining steps and requests.
    bool abandoned = false;
    int64_t requests = 0;
    /// The secrets that the event loop hides in the group's errors. The HttpClient sets this with the first
    /// request.
    const Secrets* secrets = nullptr;
    /// If there are any, the group's requests go only to the origins of these URLs and to trusted ones.
    std::vector<std::string> only_origins = {};
};

using RequestGroupPtr = std::shared_ptr<RequestGroup>;

}  // namespace formsql
