#pragma once

#include <fmt/core.h>

#include <functional>
#include <stdexcept>
#include <string>
#include <utility>

namespace formsql {

/// Whose fault a failure is. The values are the command line's exit codes.
enum class ErrorKind {
    Local = 1,   ///< this machine: the disk, the cache
    Usage = 2,   ///< the call, the SQL or a description; a limit
    Source = 3,  ///< a site failed, or cannot give a complete answer
};

/// Receives a warning: a message for the user about something that does not stop the work.
using Warn = std::function<void(const std::string&)>;

/// Every failure that formsql reports. The message names the cause, the place and the likely fix.
class Error : public std::runtime_error {
public:
    Error(ErrorKind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}

    ErrorKind kind() const { return kind_; }

    /// The same failure, seen from `place`.
    Error at(const std::string& place) const { return {kind_, place + ": " + what()}; }

private:
    ErrorKind kind_;
};

template <class... Args>
Error local_error(fmt::format_string<Args...> format, Args&&... args) {
    return {ErrorKind::Local, fmt::format(format, std::forward<Args>(args)...)};
}

template <class... Args>
Error usage_error(fmt::format_string<Args...> format, Args&&... args) {
    return {ErrorKind::Usage, fmt::format(format, std::forward<Args>(args)...)};
}

template <class... Args>
Error source_error(fmt::format_string<Args...> format, Args&&... args) {
    return {ErrorKind::Source, fmt::format(format, std::forward<Args>(args)...)};
}

}  // namespace formsql
