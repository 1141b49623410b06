#include "base/text/encodings.hpp"

#include <simdjson.h>
#include <unicode/ucnv.h>
#include <unicode/ucnv_cb.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <array>

#include "base/error.hpp"
#include "base/text/strings.hpp"
#include "base/text/unicode.hpp"

namespace formsql {
namespace {

/// A charset of the standard, and how it differs from ICU's converters.
struct Encoding {
    std::string_view name;
    /// Further labels, apart from ICU's aliases of these and of the name. Browsers read many charsets as a
    /// superset, and pages rely on that.
    std::string_view labels = {};
    std::string_view decoder = name;
    std::string_view encoder = decoder;
    /// Where ICU has a character of `icu_characters`, the standard has the one below it in `characters`.
    std::u16string_view icu_characters = {};
    std::u16string_view characters = {};
    /// A byte that ICU rejects, and the character that it stands for.
    char extra_byte = 0;
    char16_t extra_character = 0;
};

constexpr std::u16string_view kIcuGb =
    u"\uE5E5\uE78D\uE78E\uE78F\uE790\uE791\uE792\uE793\uE794\uE795\uE796\uE81E\uE826\uE82B\uE82C\uE832\uE843"
    u"\uE854\uE864";
constexpr std::u16string_view kStandardGb =
    u"\u3000\uFE10\uFE12\uFE11\uFE13\uFE14\uFE15\uFE16\uFE17\uFE18\uFE19\u9FB4\u9FB5\u9FB6\u9FB7\u9FB8\u9FB9"
    u"\u9FBA\u9FBB";
constexpr std::u16string_view kIbmControls = u"\x1C\x7F\x1A";
constexpr std::u16string_view kAsciiControls = u"\x1A\x1C\x7F";

constexpr auto kEncodings = std::to_array<Encoding>({
    {kUtf8, "unicode-1-1-utf-8 unicode11utf8 unicode20utf8 x-unicode20utf8"},
    {"UTF-16LE", "utf-16 unicodefeff"},
    {"UTF-16BE", "unicodefffe"},
    {"windows-1252", "us-ascii iso-8859-1 x-user-defined"},
    {"windows-1254", "iso-8859-9"},
    {"windows-874", "tis-620 iso-8859-11 dos-874"},
    {"ISO-8859-6", "csiso88596e csiso88596i"},
    {"ISO-8859-8", "csiso88598e visual csiso88598i logical"},
    {"KOI8-R", "koi"},
    {"x-mac-cyrillic", "x-mac-ukrainian"},
    {"Big5", "big5-hkscs cn-big5 x-x-big5", "Big5-HKSCS"},
    {"EUC-KR", "windows-949", "windows-949"},
    {"EUC-JP"},
    {"Shift_JIS", "", "Shift_JIS", "Shift_JIS", kIbmControls, kAsciiControls, '\x80', u'\x80'},
    {"IBM866", "", "IBM866", "IBM866", kIbmControls, kAsciiControls},
    {"GBK", "gb2312 gb_2312-80 gb_2312", "gb18030", "GBK", kIcuGb, kStandardGb, '\x80', u'\u20AC'},
    {"gb18030", "", "gb18030", "gb18030", kIcuGb, kStandardGb, '\x80', u'\u20AC'},
    {.name = "windows-1255", .labels = "x-cp1255", .extra_byte = '\xCA', .extra_character = u'\u05BA'},
    {"KOI8-U", "koi8-ru", "KOI8-U", "KOI8-U", u"\u255D\u256C", u"\u045E\u040E"},
    {"ISO-8859-16", "latin10", "ISO-8859-1", "ISO-8859-1", u"¡¢£¤¥¦¨ª¬®¯²³´µ¸¹º¼½¾¿ÃÅÐÑÕ×ØÝÞãåðñõ÷øýþ",
     u"ĄąŁ€„ŠšȘŹźŻČłŽ”žčșŒœŸżĂĆĐŃŐŚŰĘȚăćđńőśűęț"},
});

/// The result refers to `charset` if the table has no entry for it.
Encoding encoding_named(const std::string& charset) {
    const auto* found = std::find_if(kEncodings.begin(), kEncodings.end(),
                                     [&](const Encoding& encoding) { return encoding.name == charset; });
    return found != kEncodings.end() ? *found : Encoding{charset};
}

icu::LocalUConverterPointer converter_for(std::string_view name) {
    UErrorCode status = U_ZERO_ERROR;
    return icu::LocalUConverterPointer(ucnv_open(std::string(name).c_str(), &status));
}

bool same_charset(const std::string& a, std::string_view b) {
    UErrorCode status = U_ZERO_ERROR;
    const char* first = ucnv_getAlias(a.c_str(), 0, &status);
    const char* second = ucnv_getAlias(std::string(b).c_str(), 0, &status);
    return ucnv_compareNames(a.c_str(), std::string(b).c_str()) == 0 ||
           (first != nullptr && second != nullptr && std::string_view(first) == second);
}

void swap_characters(icu::UnicodeString& text, std::u16string_view from, std::u16string_view to) {
    for (int32_t i = 0; i < text.length() && !from.empty(); ++i) {
        if (const size_t at = from.find(text[i]); at != std::u16string_view::npos) text.setCharAt(i, to[at]);
    }
}

struct Decoding {
    const Encoding& encoding;
    mutable bool has_strays = false;  // ICU hands its callback a pointer to const.
};

void on_rejected_bytes(const void* context, UConverterToUnicodeArgs* arguments, const char* bytes,
                       int32_t size, UConverterCallbackReason reason, UErrorCode* status) {
    if (reason > UCNV_IRREGULAR) return;
    const auto& decoding = *static_cast<const Decoding*>(context);
    const Encoding& encoding = decoding.encoding;
    const bool is_extra = size == 1 && encoding.extra_byte != 0 && *bytes == encoding.extra_byte;
    const char16_t character = is_extra ? encoding.extra_character : static_cast<char16_t>(kReplacement);
    if (!is_extra) decoding.has_strays = true;
    *status = U_ZERO_ERROR;
    ucnv_cbToUWriteUChars(arguments, &character, 1, 0, status);
}

std::string encoded_by(UConverter* converter, const icu::UnicodeString& text) {
    constexpr size_t kMostBytesPerUnit = 8;
    std::string bytes(static_cast<size_t>(text.length() + 1) * kMostBytesPerUnit, '\0');
    UErrorCode status = U_ZERO_ERROR;
    const int32_t size = text.extract(bytes.data(), static_cast<int32_t>(bytes.size()), converter, status);
    bytes.resize(U_FAILURE(status) != 0 ? 0 : static_cast<size_t>(size));
    return bytes;
}

/// The character that the Japanese encoders of the standard write for one that their charsets lack.
char32_t japanese_stand_in(char32_t code) {
    constexpr std::u32string_view kLacking = U"\u00A5\u203E\u2212";
    constexpr std::u32string_view kWritten = U"\\~\uFF0D";
    const size_t at = kLacking.find(code);
    return at == std::u32string_view::npos ? code : kWritten[at];
}

/// What ICU must be given to write `code`. Only reading the bytes back shows whether the charset has the
/// character, since ICU drops joiners and the like in silence.
icu::UnicodeString writable(char32_t code, const Encoding& encoding, UConverter* converter) {
    const icu::UnicodeString wanted(static_cast<UChar32>(code));
    icu::UnicodeString given = wanted;
    swap_characters(given, encoding.characters, encoding.icu_characters);
    for (const icu::UnicodeString& candidate : {wanted, given}) {
        const std::string back = to_utf8(encoded_by(converter, candidate), std::string(encoding.name)).text;
        if (icu::UnicodeString::fromUTF8(back) == wanted) return candidate;
    }
    return icu::UnicodeString::fromUTF8(fmt::format("&#{};", static_cast<uint32_t>(code)));
}

}  // namespace

bool is_utf8(std::string_view bytes) {
    return simdjson::validate_utf8(bytes.data(), bytes.size());
}

bool is_ascii(std::string_view bytes) {
    return std::all_of(bytes.begin(), bytes.end(),
                       [](char c) { return static_cast<unsigned char>(c) < 0x80; });
}

std::optional<std::string> charset_for(std::string_view label) {
    const std::string name(trimmed(label));
    if (equal_folded(name, kUtf8)) return std::string(kUtf8);
    const auto plain = [](char c) {
        return is_letter(c) || is_digit(c) || c == '-' || c == '_' || c == ':' || c == '.';
    };
    if (name.empty() || !std::all_of(name.begin(), name.end(), plain)) return std::nullopt;
    const auto is_alias = [&](std::string_view other) { return !other.empty() && same_charset(name, other); };
    for (const Encoding& encoding : kEncodings) {
        const std::vector<std::string_view> labels = split(encoding.labels, ' ');
        if (is_alias(encoding.name) || std::any_of(labels.begin(), labels.end(), is_alias))
            return std::string(encoding.name);
    }
    return converter_for(name).isValid() ? std::optional(name) : std::nullopt;
}

ConvertedText to_utf8(std::string bytes, const std::string& charset) {
    if (charset == kUtf8 && is_utf8(bytes)) return {std::move(bytes)};
    if (bytes.size() > INT32_MAX / 4) throw usage_error("the text is too large to convert from {}", charset);
    const Encoding encoding = encoding_named(charset);
    const Decoding decoding{encoding};
    const icu::LocalUConverterPointer converter = converter_for(encoding.decoder);
    if (!converter.isValid()) throw usage_error("unknown charset '{}'", charset);
    UErrorCode status = U_ZERO_ERROR;
    ucnv_setToUCallBack(converter.getAlias(), on_rejected_bytes, &decoding, nullptr, nullptr, &status);
    icu::UnicodeString text(bytes.data(), static_cast<int32_t>(bytes.size()), converter.getAlias(), status);
    swap_characters(text, encoding.icu_characters, encoding.characters);
    ConvertedText converted;
    text.toUTF8String(converted.text);
    if (decoding.has_strays) converted.first_stray = converted.text.find("\uFFFD");
    return converted;
}

std::string encode_text(std::string_view utf8, const std::string& charset) {
    if (folded(charset).starts_with("utf")) return std::string(utf8);
    const Encoding encoding = encoding_named(charset);
    const icu::LocalUConverterPointer converter = converter_for(encoding.encoder);
    const bool is_japanese = charset == "Shift_JIS" || charset == "EUC-JP";
    icu::UnicodeString text;
    for (std::string_view rest = utf8; !rest.empty();) {
        const Character character = first_character(rest);
        const char32_t code = is_japanese ? japanese_stand_in(character.code) : character.code;
        if (code < 0x7F && !is_control(code)) {
            text.append(static_cast<UChar32>(code));
        } else {
            text += writable(code, encoding, converter.getAlias());
        }
        rest.remove_prefix(character.size);
    }
    std::string bytes = encoded_by(converter.getAlias(), text);
    if (bytes.empty() && !utf8.empty())
        throw source_error("cannot write '{}' in {}", abridged(utf8), charset);
    return bytes;
}

}  // namespace formsql
