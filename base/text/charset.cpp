#include "base/text/charset.hpp"

#include <simdjson.h>
#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <array>

#include "base/error.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

using namespace std::string_view_literals;
using Pair = std::pair<std::string_view, std::string_view>;

constexpr std::string_view kWestern = "windows-1252";

// Browsers read the first charset of each pair as the second, its superset, and pages rely on that.
constexpr std::array kSupersets{
    Pair{"US-ASCII", kWestern},         Pair{"ISO-8859-1", kWestern},   Pair{"x-user-defined", kWestern},
    Pair{"ISO-8859-9", "windows-1254"}, Pair{"TIS-620", "windows-874"}, Pair{"ISO-8859-11", "windows-874"},
    Pair{"GB2312", "gb18030"},          Pair{"GB_2312-80", "gb18030"},  Pair{"GBK", "gb18030"},
    Pair{"EUC-KR", "windows-949"},      Pair{"UTF-16", "UTF-16LE"},     Pair{"UTF-8", kUtf8},
    Pair{"Big5", "Big5-HKSCS"},
};

// Byte-order marks. That of UTF-32LE begins with that of UTF-16LE, so it must come first.
constexpr std::array kMarks{
    Pair{"\xEF\xBB\xBF", kUtf8},  Pair{"\xFF\xFE\0\0"sv, "UTF-32LE"}, Pair{"\0\0\xFE\xFF"sv, "UTF-32BE"},
    Pair{"\xFF\xFE", "UTF-16LE"}, Pair{"\xFE\xFF", "UTF-16BE"},
};

icu::LocalUConverterPointer converter_for(const std::string& charset) {
    UErrorCode status = U_ZERO_ERROR;
    return icu::LocalUConverterPointer(ucnv_open(charset.c_str(), &status));
}

bool same_charset(const std::string& a, std::string_view b) {
    UErrorCode status = U_ZERO_ERROR;
    const char* first = ucnv_getAlias(a.c_str(), 0, &status);
    const char* second = ucnv_getAlias(std::string(b).c_str(), 0, &status);
    return equal_folded(a, b) || (first != nullptr && second != nullptr && std::string_view(first) == second);
}

/// Recognises UTF-16 with no byte-order mark by the zero bytes of its ASCII characters.
std::optional<std::string> unmarked_utf16(std::string_view bytes) {
    const size_t pairs = std::min<size_t>(bytes.size(), 512) / 2;
    std::array<size_t, 2> zeros{};
    for (size_t i = 0; i < 2 * pairs; ++i) zeros.at(i % 2) += bytes[i] == '\0' ? 1U : 0U;
    if (pairs < 2 || std::max(zeros[0], zeros[1]) * 2 <= pairs) return std::nullopt;
    return zeros[0] > zeros[1] ? "UTF-16BE" : "UTF-16LE";
}

/// Whether most non-ASCII bytes stand alone, as in Latin scripts. ICU's detection is unreliable for those.
bool looks_latin(std::string_view bytes) {
    size_t high = 0;
    size_t after_high = 0;
    for (size_t i = 0; i < bytes.size(); ++i) {
        if (static_cast<unsigned char>(bytes[i]) < 0x80) continue;
        ++high;
        if (i > 0 && static_cast<unsigned char>(bytes[i - 1]) >= 0x80) ++after_high;
    }
    return after_high * 3 < high;
}

/// Whether the text is UTF-8 but for a few stray bytes. Other charsets seldom make valid sequences by chance.
bool is_mostly_utf8(std::string_view bytes) {
    int64_t balance = 0;
    for (size_t at = 0; at < bytes.size();) {
        UChar32 character = 0;
        const auto* data = reinterpret_cast<const uint8_t*>(bytes.data());
        U8_NEXT(data, at, bytes.size(), character);
        if (character < 0) balance -= 4;
        if (character >= 0x80) ++balance;
    }
    return balance > 0;
}

std::string detect(std::string_view bytes) {
    if (std::optional<std::string> wide = unmarked_utf16(bytes)) return *wide;
    if (is_utf8(bytes) || is_mostly_utf8(bytes)) return std::string(kUtf8);
    if (looks_latin(bytes)) return std::string(kWestern);
    UErrorCode status = U_ZERO_ERROR;
    const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
    // Only the non-ASCII parts, since markup and ASCII words would dominate the detection.
    std::string words;
    for (size_t i = 1; i < bytes.size() && words.size() < 60'000; ++i) {
        if (static_cast<unsigned char>(bytes[i] | bytes[i - 1]) >= 0x80) words += bytes[i];
    }
    ucsdet_setText(detector.getAlias(), words.data(), static_cast<int32_t>(words.size()), &status);
    const UCharsetMatch* match = ucsdet_detect(detector.getAlias(), &status);
    if (match == nullptr || ucsdet_getConfidence(match, &status) < 15) return std::string(kWestern);
    const std::string name = ucsdet_getName(match, &status);
    return name.starts_with("UTF") ? std::string(kWestern)
                                   : charset_for(name).value_or(std::string(kWestern));
}

std::string to_utf8(std::string bytes, const std::string& charset) {
    if (charset == kUtf8 && is_utf8(bytes)) return bytes;
    if (bytes.size() > INT32_MAX / 4) throw usage_error("the text is too large to convert from {}", charset);
    std::string text;
    icu::UnicodeString(bytes.data(), static_cast<int32_t>(bytes.size()), charset.c_str()).toUTF8String(text);
    return text;
}

}  // namespace

bool is_utf8(std::string_view bytes) {
    return simdjson::validate_utf8(bytes.data(), bytes.size());
}

std::optional<std::string> charset_for(std::string_view label) {
    const std::string name(trimmed(label));
    if (equal_folded(name, kUtf8)) return std::string(kUtf8);
    const auto plain = [](char c) {
        return is_letter(c) || is_digit(c) || c == '-' || c == '_' || c == ':' || c == '.';
    };
    if (name.empty() || !std::all_of(name.begin(), name.end(), plain)) return std::nullopt;
    for (const auto& [subset, superset] : kSupersets) {
        if (same_charset(name, subset)) return std::string(superset);
    }
    return converter_for(name).isValid() ? std::optional(name) : std::nullopt;
}

std::optional<std::string> charset_in_content_type(std::string_view content_type) {
    const size_t word = folded(content_type).find("charset");
    if (word == std::string::npos) return std::nullopt;
    const std::string_view rest = trimmed(content_type.substr(word + "charset"sv.size()));
    const size_t start = rest.find_first_not_of("=\"' \t");
    if (!rest.starts_with('=') || start == std::string_view::npos) return std::nullopt;
    return charset_for(rest.substr(start, rest.find_first_of("\"'; \t", start) - start));
}

DecodedText decode_text(std::string bytes, const std::optional<std::string>& declared) {
    for (const auto& [mark, marked] : kMarks) {
        if (!bytes.starts_with(mark)) continue;
        bytes.erase(0, mark.size());
        return {to_utf8(std::move(bytes), std::string(marked)), std::string(marked)};
    }
    const std::string charset = declared ? *declared : detect(bytes);
    return {to_utf8(std::move(bytes), charset), charset};
}

std::string encode_text(std::string_view utf8, const std::string& charset) {
    if (charset == kUtf8 || folded(charset).starts_with("utf")) return std::string(utf8);
    const icu::LocalUConverterPointer converter = converter_for(charset);
    UErrorCode status = U_ZERO_ERROR;
    ucnv_setFromUCallBack(converter.getAlias(), UCNV_FROM_U_CALLBACK_ESCAPE, UCNV_ESCAPE_XML_DEC, nullptr,
                          nullptr, &status);
    std::string bytes(utf8.size() * 8 + 16, '\0');
    const int32_t size = icu::UnicodeString::fromUTF8(utf8).extract(
        bytes.data(), static_cast<int32_t>(bytes.size()), converter.getAlias(), status);
    if (U_FAILURE(status) != 0) throw source_error("cannot write '{}' in {}", abridged(utf8), charset);
    bytes.resize(static_cast<size_t>(size));
    return bytes;
}

}  // namespace formsql
