// Decompresses the body of a response. libcurl can do that too, but it takes a stream that was cut short for
// a whole one, and gives up on a gzip body of several members.
#pragma once

#include <string>
#include <string_view>

namespace formsql {

/// The value of an Accept-Encoding header that lists what decode_content() reads.
constexpr const char* kAcceptedCodings = "gzip, deflate, br, zstd";

struct DecodedContent {
    enum class Outcome : uint8_t { Whole, Cut, Damaged, TooLarge, UnknownCoding };

    Outcome outcome;
    std::string bytes = {};  ///< Empty unless the outcome is Whole.
};

/// Undoes the `codings` that a Content-Encoding header lists. It gives up past `max_bytes` of output.
DecodedContent decode_content(std::string body, std::string_view codings, size_t max_bytes);

}  // namespace formsql
