// ICU's detector needs running prose, and errs on the names and numbers of a table. So its answer is only one
// of the candidates. Each is tried, and the one whose words look most like those of its languages wins.

#include "base/text/charset_guess.hpp"

#include <unicode/uchar.h>
#include <unicode/ucsdet.h>
#include <unicode/ulocdata.h>
#include <unicode/uniset.h>
#include <unicode/unistr.h>
#include <unicode/uscript.h>

#include <algorithm>
#include <array>

#include "base/text/encodings.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

constexpr std::string_view kWestern = "windows-1252";
constexpr size_t kBytesSampled = 20'000;
constexpr int kLeastConfidence = 15;

/// A candidate must have less than this share of the oddness of an earlier one to replace it.
constexpr double kClearlyBetter = 0.5;

struct Candidate {
    std::string_view charset;
    std::string_view languages;
};

// The commoner charsets come first, since they win a tie.
constexpr auto kCandidates = std::to_array<Candidate>({
    {kWestern, "de fr es pt it nl sv da fi is ca et"},
    {"windows-1250", "pl cs sk hu hr sl ro de"},
    {"ISO-8859-2", "pl cs sk hu hr sl ro de"},
    {"windows-1251", "ru uk bg be sr mk"},
    {"KOI8-R", "ru"},
    {"IBM866", "ru"},
    {"windows-1253", "el"},
    {"Shift_JIS", "ja"},
    {"EUC-KR", "ko"},
    {"GBK", "zh"},
    {"EUC-JP", "ja"},
    {"Big5", "zh_Hant"},
    {"windows-1256", "ar fa"},
    {"windows-1255", "he"},
});

bool is_high(char byte) {
    return static_cast<unsigned char>(byte) >= 0x80;
}

/// Recognises UTF-16 with no byte-order mark by the zero bytes of its ASCII characters.
std::optional<std::string> unmarked_utf16(std::string_view bytes) {
    const size_t pairs = std::min<size_t>(bytes.size(), 512) / 2;
    std::array<size_t, 2> zeros{};
    for (size_t i = 0; i < 2 * pairs; ++i) zeros.at(i % 2) += bytes[i] == '\0' ? 1U : 0U;
    if (pairs < 2 || std::max(zeros[0], zeros[1]) * 2 <= pairs) return std::nullopt;
    return zeros[0] > zeros[1] ? "UTF-16BE" : "UTF-16LE";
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

/// The words that are not all ASCII, with a space after each. No charset uses a byte below '@' in a letter.
std::string telling_words(std::string_view bytes) {
    std::string words;
    for (size_t start = 0, end = 0; start < bytes.size() && words.size() < kBytesSampled; start = end + 1) {
        for (end = start; end < bytes.size() && static_cast<unsigned char>(bytes[end]) >= '@';) ++end;
        const std::string_view word = bytes.substr(start, end - start);
        if (!is_ascii(word)) words.append(word.substr(0, kBytesSampled)) += ' ';
    }
    return words;
}

/// Whether most bytes outside ASCII stand alone, as in Latin scripts.
bool looks_latin(std::string_view words) {
    size_t high = 0;
    size_t after_high = 0;
    for (size_t i = 0; i < words.size(); ++i) {
        high += is_high(words[i]) ? 1U : 0U;
        after_high += i > 0 && is_high(words[i]) && is_high(words[i - 1]) ? 1U : 0U;
    }
    return after_high * 3 < high;
}

std::optional<std::string> detected_by_icu(const std::string& words) {
    UErrorCode status = U_ZERO_ERROR;
    const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
    ucsdet_setText(detector.getAlias(), words.data(), static_cast<int32_t>(words.size()), &status);
    const UCharsetMatch* match = ucsdet_detect(detector.getAlias(), &status);
    if (match == nullptr || ucsdet_getConfidence(match, &status) < kLeastConfidence) return std::nullopt;
    const std::string name = ucsdet_getName(match, &status);
    return name.starts_with("UTF") || name.starts_with("IBM42") ? std::nullopt : charset_for(name);
}

/// The letters that the languages of a charset use; any letter for a charset that is no candidate.
icu::UnicodeSet alphabet_of(std::string_view charset) {
    const auto* found = std::find_if(kCandidates.begin(), kCandidates.end(), [&](const Candidate& candidate) {
        return candidate.charset == (charset == "gb18030" ? "GBK" : charset);
    });
    if (found == kCandidates.end()) return {0, UCHAR_MAX_VALUE};
    icu::UnicodeSet alphabet;
    for (const std::string_view language : split(found->languages, ' ')) {
        UErrorCode status = U_ZERO_ERROR;
        const icu::LocalULocaleDataPointer data(ulocdata_open(std::string(language).c_str(), &status));
        icu::UnicodeSet letters;
        ulocdata_getExemplarSet(data.getAlias(), letters.toUSet(), 0, ULOCDATA_ES_STANDARD, &status);
        alphabet.addAll(letters);
    }
    return alphabet;
}

bool is_latin(UChar32 character) {
    return uscript_hasScript(character, USCRIPT_LATIN) != 0 && u_isalpha(character) != 0;
}

/// Whether a character outside ASCII is one that no writer would put between its two neighbours.
bool is_odd(UChar32 before, UChar32 character, UChar32 after, const icu::UnicodeSet& alphabet) {
    constexpr std::u32string_view kBeforeLetters = U"°´©®™×µªº";
    if (kBeforeLetters.find(static_cast<char32_t>(character)) != std::u32string_view::npos) return false;
    const uint32_t kind = U_GET_GC_MASK(character);
    if (character == 0xFFFD || (kind & (U_GC_CC_MASK | U_GC_CO_MASK | U_GC_CN_MASK)) != 0) return true;
    if ((kind & (U_GC_S_MASK | U_GC_N_MASK)) != 0)
        return u_isalpha(after) != 0 || (after >= 0x80 && before >= 0x80);
    if ((kind & U_GC_L_MASK) == 0) return false;
    if (alphabet.contains(u_tolower(character)) == 0 || (u_isupper(character) != 0 && u_islower(before) != 0))
        return true;
    if (is_latin(character)) return before >= 0x80 && after >= 0x80 && is_latin(before) && is_latin(after);
    // Other scripts do not share a word with Latin letters, though they stand beside abbreviations.
    return (is_latin(before) && u_islower(before) != 0) || (is_latin(after) && u_islower(after) != 0);
}

/// The share of the characters outside ASCII that look out of place, if the words are in this charset.
double oddness(const std::string& words, const std::string& charset) {
    const auto text = icu::UnicodeString::fromUTF8(" " + to_utf8(words, charset).text + " ");
    const icu::UnicodeSet alphabet = alphabet_of(charset);
    double all = 0;
    double odd = 0;
    for (int32_t i = 1; i + 1 < text.length(); ++i) {
        if (text[i] < 0x80) continue;
        ++all;
        if (is_odd(text[i - 1], text[i], text[i + 1], alphabet)) ++odd;
    }
    return odd / std::max(all, 1.0);
}

/// Whether the text is plainly in a Latin script, and reads the same in all of their Windows charsets.
bool is_plain_latin(std::string_view bytes) {
    constexpr std::string_view kLetters = "\xC4\xC9\xD3\xD6\xDC\xDF\xE4\xE9\xF3\xF6\xFC";
    constexpr std::string_view kSigns =
        "\x80\x84\x85\x91\x92\x93\x94\x95\x96\x97\x99\xA0\xA7\xA9\xAB\xAE\xB0\xBB";
    for (size_t i = 0; i < bytes.size(); ++i) {
        if (!is_high(bytes[i])) continue;
        const bool in_word =
            (i > 0 && is_letter(bytes[i - 1])) || (i + 1 < bytes.size() && is_letter(bytes[i + 1]));
        const bool is_alone =
            (i == 0 || !is_high(bytes[i - 1])) && (i + 1 == bytes.size() || !is_high(bytes[i + 1]));
        const bool is_known = (in_word && kLetters.find(bytes[i]) != std::string_view::npos) ||
                              (is_alone && kSigns.find(bytes[i]) != std::string_view::npos);
        if (!is_known) return false;
    }
    return true;
}

}  // namespace

CharsetGuess guess_charset(std::string_view bytes) {
    if (std::optional<std::string> wide = unmarked_utf16(bytes)) return {*wide, true};
    if (is_utf8(bytes) || is_mostly_utf8(bytes)) return {std::string(kUtf8), true};
    const std::string words = telling_words(bytes);
    std::string best(kWestern);
    if (!looks_latin(words)) best = detected_by_icu(words).value_or(best);
    double least = oddness(words, best);
    for (size_t i = 0; i < kCandidates.size() && least > 0; ++i) {
        const std::string charset(kCandidates.at(i).charset);
        if (const double odd = oddness(words, charset); odd < kClearlyBetter * least) {
            best = charset;
            least = odd;
        }
    }
    return {best, best == kWestern && least == 0 && is_plain_latin(bytes)};
}

}  // namespace formsql
