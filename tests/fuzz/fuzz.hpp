// The libFuzzer entry point and the helpers that all fuzz targets share. Each target includes it once.

#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

#include "base/error.hpp"

namespace formsql {

/// Each target defines this function. It may refuse any input with an Error, and must not fail in any other
/// way.
void fuzz(const std::string& input);

template <class Work>
void may_refuse(const Work& work) {
    try {
        work();
    } catch (const Error&) {
        // An Error is the right answer to bad input.
    }
}

inline void require(bool holds) {
    if (!holds) std::abort();
}

/// Splits the input into its first line and the rest.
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
