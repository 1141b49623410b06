#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

#include "base/error.hpp"

namespace formsql {

/// Each program defines this. Any input may be refused with an Error, and none may do anything else.
void fuzz(const std::string& input);

template <class Work>
void may_refuse(const Work& work) {
    try {
        work();
    } catch (const Error&) {
        // A clear refusal.
    }
}

inline void require(bool holds) {
    if (!holds) std::abort();
}

/// The first line, and the rest.
inline std::pair<std::string, std::string> in_two(const std::string& input) {
    const size_t end = std::min(input.find('\n'), input.size());
    return {input.substr(0, end), input.substr(std::min(end + 1, input.size()))};
}

}  // namespace formsql

// NOLINTNEXTLINE(misc-definitions-in-headers,readability-identifier-naming): each program includes this once
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    formsql::may_refuse([&] { formsql::fuzz({reinterpret_cast<const char*>(data), size}); });
    return 0;
}
