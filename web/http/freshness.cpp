#include "web/http/freshness.hpp"

#include <curl/curl.h>

#include "base/text/strings.hpp"
#include "base/text/units.hpp"

namespace formsql {
namespace {

// RFC 9111 lets a cache take any longer time for this one.
constexpr int64_t kLongestSeconds = int64_t{1} << 31;

/// The directives of a Cache-Control header, with their names in lower case and their arguments unquoted.
Fields cache_directives(std::string_view header) {
    Fields directives(1);
    bool in_quotes = false;
    bool in_argument = false;
    for (size_t at = 0; at < header.size(); ++at) {
        const char c = header[at];
        if (in_quotes && c == '\\') {
            ++at;
        } else if (c == '"') {
            in_quotes = !in_quotes;
        } else if (!in_quotes && (c == ',' || c == ';' || c == '=')) {
            in_argument = c == '=';
            if (!in_argument) directives.emplace_back();
        } else if (!is_space(c)) {
            (in_argument ? directives.back().value : directives.back().name) += fold(c);
        }
    }
    return directives;
}

std::optional<Duration> delta_seconds(std::string_view text) {
    if (text.empty() || !std::all_of(text.begin(), text.end(), is_digit)) return std::nullopt;
    return std::chrono::seconds(std::min(parse_integer(text).value_or(kLongestSeconds), kLongestSeconds));
}

std::optional<Time> http_date(const Headers& headers, std::string_view name) {
    const time_t time = curl_getdate(find_header(headers, name).value_or("").c_str(), nullptr);
    return time >= 0 ? std::optional<Time>(std::chrono::seconds(time)) : std::nullopt;
}

Duration stated_lifetime(const Fields& directives, const Headers& headers, Time now) {
    std::optional<Duration> shortest;
    for (const Field& directive : directives) {
        // With an argument, no-cache is about some headers only.
        if (directive.name == "no-cache" && directive.value.empty()) return {};
        if (directive.name == "max-age")
            shortest = std::min(shortest.value_or(Duration::max()),
                                delta_seconds(directive.value).value_or(Duration()));
    }
    if (shortest) return *shortest;
    const std::optional<Time> expires = http_date(headers, "Expires");
    return expires ? *expires - http_date(headers, "Date").value_or(now) : Duration();
}

}  // namespace

Freshness freshness_of(const Headers& headers, Time now) {
    const Fields directives = cache_directives(find_header(headers, "Cache-Control").value_or(""));
    const std::string ages = find_header(headers, "Age").value_or("");
    const Duration age = delta_seconds(trimmed(split(ages, ',').front())).value_or(Duration());
    return {std::max(Duration(), stated_lifetime(directives, headers, now) - age),
            !has_field(directives, "no-store")};
}

}  // namespace formsql
