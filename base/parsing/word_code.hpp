// code_of, a compile-time hash that lets a grammar compare tokens with keywords as integers.
#pragma once

#include <cstdint>

#include "base/text/strings.hpp"

namespace formsql {

/// The FNV-1a hash of a word or a symbol. It ignores the case of ASCII letters.
constexpr uint64_t code_of(std::string_view text) {
    uint64_t hash = 0xCBF29CE484222325U;
    for (const char c : text) hash = (hash ^ static_cast<unsigned char>(fold(c))) * 0x100000001B3U;
    return hash;
}

}  // namespace formsql
