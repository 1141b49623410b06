// ScopedVariable, which sets an environment variable until the end of its scope.
#pragma once

#include "base/system.hpp"

#include <cstdlib>

namespace formsql {

// NOLINTBEGIN(concurrency-mt-unsafe): No thread of a test reads the environment while its fixture changes it.
class ScopedVariable {
public:
    ScopedVariable(const char* name, const std::string& value)
        : name_(name), before_(process_variable(name)) {
        setenv(name, value.c_str(), 1);
    }
    ScopedVariable(const ScopedVariable&) = delete;
    ScopedVariable& operator=(const ScopedVariable&) = delete;
    ~ScopedVariable() {
        if (before_) {
            setenv(name_, before_->c_str(), 1);
        } else {
            unsetenv(name_);
        }
    }

private:
    const char* name_;
    std::optional<std::string> before_;
};
// NOLINTEND(concurrency-mt-unsafe)

}  // namespace formsql
