// Rewrites what the grammar of JSON (RFC 8259) allows and simdjson rejects: numbers beyond 64 bits, and
// escapes that are half of a surrogate pair.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace formsql {

struct RepairedJson {
    /// A lone surrogate is U+FFFD here. A large number is a string: one spare byte, and then the number.
    std::string text;
    /// Which strings stand for numbers. All strings, names included, are counted from 0 in order.
    std::vector<size_t> numbers;
    bool had_lone_surrogate = false;
};

/// Anything that is not JSON is copied, for the parser to reject.
RepairedJson repair_json(std::string_view json);

}  // namespace formsql
