// formsql as a C++17 library. This header is its whole public interface.
//
//     formsql::Engine engine({{"sources", "sources"}, {"cache", "cache.db"}});
//     for (const auto& row : engine.query("SELECT * FROM hotels WHERE airport = ?", {"BOS"}).rows) ...

#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#define FORMSQL_API __attribute__((visibility("default")))

namespace formsql {

/// NULL, an integer, a real or UTF-8 text. A date is ISO text, and a blob its hexadecimal digits.
using Datum = std::variant<std::monostate, std::int64_t, double, std::string>;

struct Result {
    std::vector<std::string> columns;
    std::vector<std::vector<Datum>> rows;
    std::int64_t requests = 0;
    bool complete = true;  ///< It can be false only with the option "partial".
    std::vector<std::string> warnings;
    std::string stats;  ///< The statistics, as the JSON line that `formsql query --stats` writes.
};

/// What an Engine throws, besides std::bad_alloc.
class FORMSQL_API Failure : public std::runtime_error {
public:
    Failure(int code, const std::string& message) : std::runtime_error(message), code_(code) {}

    /// The exit code that the command line would give: 1 for a local failure, 2 for a mistake or a limit, and
    /// 3 if a source failed.
    int code() const noexcept { return code_; }

private:
    int code_;
};

/// Runs SQL on the sources that a folder describes, through a cache. Many threads may use one at once.
class FORMSQL_API Engine {
public:
    /// The options of `formsql query`, with no dashes: sources, cache, cache-size, policy, matching, fetch,
    /// max-requests, attach and charset; and offline, partial and refresh, which take "true".
    using Options = std::multimap<std::string, std::string>;

    explicit Engine(const Options& options = {});
    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;
    ~Engine();

    /// Runs one statement. Its parameters are bound in order.
    Result query(const std::string& sql, const std::vector<Datum>& parameters = {});

    /// Returns the plan, as `formsql explain` prints it. It sends no request.
    std::string explain(const std::string& sql, const std::vector<Datum>& parameters = {});

    /// Removes the cached views of a source that meet a SQL condition, or all of them. Returns how many.
    std::int64_t invalidate(const std::string& source, const std::string& condition = {});

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace formsql
