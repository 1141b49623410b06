#include "web/http/refresh.hpp"

#include <algorithm>

#include "base/text/strings.hpp"

namespace formsql {
namespace {

constexpr std::string_view kAsciiWhitespace = " \t\n\f\r";
constexpr int64_t kMaxRefreshSeconds = 1'000'000'000;

/// Consumes and returns the run of `characters` at the start of `text`.
std::string_view take_run(std::string_view& text, std::string_view characters) {
    const std::string_view run = text.substr(0, text.find_first_not_of(characters));
    text.remove_prefix(run.size());
    return run;
}

/// Consumes the first character of `text` if it is one of `characters`.
bool take_one(std::string_view& text, std::string_view characters) {
    if (text.empty() || characters.find(text.front()) == std::string_view::npos) return false;
    text.remove_prefix(1);
    return true;
}

std::string_view reference_in(std::string_view text) {
    const std::string_view whole = text;
    if (take_one(text, "Uu")) {
        if (!take_one(text, "Rr") || !take_one(text, "Ll")) return whole;
        take_run(text, kAsciiWhitespace);
        if (!take_one(text, "=")) return whole;
        take_run(text, kAsciiWhitespace);
    }
    const std::string_view quote = text.substr(0, 1);
    return take_one(text, "'\"") ? text.substr(0, text.find(quote)) : text;
}

}  // namespace

std::optional<Refresh> parse_refresh(std::string_view value) {
    take_run(value, kAsciiWhitespace);
    const std::string_view digits = take_run(value, "0123456789");
    if (digits.empty() && !value.starts_with('.')) return std::nullopt;
    int64_t seconds = 0;
    for (const char digit : digits) seconds = std::min(seconds * 10 + (digit - '0'), kMaxRefreshSeconds);
    take_run(value, "0123456789.");
    const bool has_space = !take_run(value, kAsciiWhitespace).empty();
    if (!take_one(value, ";,") && !has_space && !value.empty()) return std::nullopt;
    take_run(value, kAsciiWhitespace);
    return Refresh{std::chrono::seconds(seconds), std::string(trimmed(reference_in(value)))};
}

}  // namespace formsql
