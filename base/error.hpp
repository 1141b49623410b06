// Error, the exception for every failure that formsql reports to its user, and the functions that make one.
// A bug in formsql itself is an InternalError instead: see base/assert.hpp.
#pragma once

#include <fmt/core.h>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <utility>

namespace formsql {

/// Whose fault a failure is. The values are the command line's exit codes.
enum class ErrorKind {
    Local = 1,   ///< This machine failed: the disk or the cache.
    Usage = 2,   ///< The call, the SQL or a description is wrong, or a limit was reached.
    Source = 3,  ///< A site failed, or cannot give a complete answer.
};

/// What went wrong, for code that treats failures differently. Each code belongs to one ErrorKind.
enum class ErrorCode : uint8_t {
    // ErrorKind::Local
    System,  ///< A file, a socket or a library failed.
    Cache,   ///< The cache is damaged, foreign, locked or out of reach.
    // ErrorKind::Usage
    InvalidInput,          ///< An option, an argument or an input file is wrong.
    InvalidSql,            ///< The statement is wrong at the error's position.
    InvalidDescription,    ///< A description is wrong at the error's position.
    UnsupportedCondition,  ///< The statement is valid, but the source's form cannot be asked for it.
    RequestLimit,          ///< The statement needs more requests than it may send.
    // ErrorKind::Source
    Unreachable,   ///< No whole response came.
    HttpStatus,    ///< The response has a status that signals failure.
    LoginRefused,  ///< The site does not accept the credentials.
    Forbidden,     ///< The request was not sent, to obey robots.txt or to keep a secret from another origin.
    BadResponse,   ///< A page cannot be read as described, or contradicts another.
    Incomplete,    ///< The site caps a search that cannot be split.
    NotCached,     ///< The statement runs offline, and the cache lacks rows.
};

/// Where a failure lies. Members that do not apply are empty or 0.
struct ErrorPosition {
    std::string file = {};
    int64_t line = 0;    ///< The line, counted from 1.
    int64_t column = 0;  ///< The column, counted from 1, in characters.
    std::string url = {};
};

/// Receives a warning: a message for the user about something that does not stop the work.
using Warn = std::function<void(const std::string&)>;

/// The message is for people, and names the cause, the place and the likely fix. Code must not parse it:
/// the kind, the code and the position give the same facts as data.
class Error : public std::runtime_error {
public:
    Error(ErrorCode code, const std::string& message, ErrorPosition position = {})
        : std::runtime_error(message), code_(code), position_(std::move(position)) {}

    ErrorKind kind() const;
    ErrorCode code() const { return code_; }
    const ErrorPosition& position() const { return position_; }

    /// Returns the same failure with another message.
    Error with_message(const std::string& message) const { return {code_, message, position_}; }
    /// Returns the same failure with "`context`: " before its message.
    Error prefixed(const std::string& context) const { return with_message(context + ": " + what()); }

private:
    ErrorCode code_;
    ErrorPosition position_;
};

template <class... Args>
Error make_error(ErrorCode code, fmt::format_string<Args...> format, Args&&... args) {
    return {code, fmt::format(format, std::forward<Args>(args)...)};
}

// Each of these makes an Error with the most general code of its kind.

template <class... Args>
Error local_error(fmt::format_string<Args...> format, Args&&... args) {
    return make_error(ErrorCode::System, format, std::forward<Args>(args)...);
}

template <class... Args>
Error usage_error(fmt::format_string<Args...> format, Args&&... args) {
    return make_error(ErrorCode::InvalidInput, format, std::forward<Args>(args)...);
}

template <class... Args>
Error source_error(fmt::format_string<Args...> format, Args&&... args) {
    return make_error(ErrorCode::BadResponse, format, std::forward<Args>(args)...);
}

}  // namespace formsql
