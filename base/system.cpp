#include "base/system.hpp"

#include <cerrno>
#include <cstdlib>
#include <system_error>

namespace formsql {

std::optional<std::string> process_variable(const std::string& name) {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): formsql never changes the environment.
    const char* value = std::getenv(name.c_str());
    return value != nullptr ? std::optional<std::string>(value) : std::nullopt;
}

std::string errno_text() {
    return std::generic_category().message(errno);
}

}  // namespace formsql
