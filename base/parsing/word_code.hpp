#pragma once

#include <cstdint>

#include "base/text/strings.hpp"

namespace formsql {

/// Stands for a word or a symbol, in any letter case.
constexpr uint64_t code_of(std::string_view text) {
    uint64_t hash = 0xCBF29CE484222325U;
    for (const char c : text) hash = (hash ^ static_cast<unsigned char>(fold(c))) * 0x100000001B3U;
    return hash;
}

}  // namespace formsql
