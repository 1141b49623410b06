#include "web/http/rate_limit_headers.hpp"

#include <curl/curl.h>

#include <algorithm>
#include <cmath>
#include <ctime>

#include "base/text/regex.hpp"
#include "base/text/strings.hpp"
#include "base/text/units.hpp"

namespace formsql {
namespace {

// A number of seconds from this one on is a time since 1970, and not a delay. A thousand times as much is
// such a time in milliseconds.
constexpr double kEarliestTimestamp = 1e9;
constexpr double kMilliseconds = 1000;

/// The seconds since 1970 of a time as HTTP or RFC 3339 writes it.
std::optional<double> timestamp_of(const std::string& text) {
    static const Regex zone(R"(([+-]\d\d:?\d\d)$)");
    std::tm parts{};
    if (strptime(text.c_str(), "%Y-%m-%dT%H:%M:%S", &parts) != nullptr ||
        strptime(text.c_str(), "%Y-%m-%dT%H:%M", &parts) != nullptr) {
        std::tm offset{};
        strptime(zone.find(text).value_or("Z").c_str(), "%z", &offset);
        return static_cast<double>(timegm(&parts) - offset.tm_gmtoff);
    }
    const time_t time = curl_getdate(text.c_str(), nullptr);
    return time >= 0 ? std::optional(static_cast<double>(time)) : std::nullopt;
}

/// Reads a delay, or a time from which `now` is subtracted. Both are in seconds.
std::optional<Duration> wait_from(const std::string& text, double now) {
    std::optional<double> seconds = parse_real(trimmed(text));
    if (!seconds) seconds = timestamp_of(text);
    if (!seconds) return parse_duration(text);
    if (*seconds >= kEarliestTimestamp * kMilliseconds) *seconds /= kMilliseconds;
    if (*seconds >= kEarliestTimestamp) *seconds -= now;
    return Duration(std::llround(std::clamp(*seconds, 0.0, kEarliestTimestamp) * kMilliseconds));
}

/// One limit that a site states. Either member may be missing.
struct Quota {
    std::optional<std::string> remaining;
    std::optional<std::string> reset;

    bool is_used_up() const { return remaining && parse_real(trimmed(*remaining)).value_or(1) < 1; }
};

/// The quotas of a RateLimit header: `"day";r=0;t=30, "hour";r=5`, or in earlier drafts `remaining=0,
/// reset=30`.
std::vector<Quota> quotas_in(const std::string& header) {
    static const Regex remaining(R"((?:^|[;,\s])(?:r|remaining)=(\d+))");
    static const Regex reset(R"((?:^|[;,\s])(?:t|reset)=(\d+))");
    if (header.find("remaining=") != std::string::npos) return {{remaining.find(header), reset.find(header)}};
    std::vector<Quota> quotas;
    for (const std::string_view item : split(header, ','))
        quotas.push_back({remaining.find(item), reset.find(item)});
    return quotas;
}

std::vector<Quota> quotas_of(const Headers& headers) {
    std::vector<Quota> quotas = quotas_in(find_header(headers, "RateLimit").value_or(""));
    for (const std::string prefix : {"RateLimit-", "X-RateLimit-", "X-Rate-Limit-"}) {
        const std::optional<std::string> delay = find_header(headers, prefix + "Reset-After");
        quotas.push_back({find_header(headers, prefix + "Remaining"),
                          delay ? delay : find_header(headers, prefix + "Reset")});
    }
    return quotas;
}

}  // namespace

std::optional<Duration> requested_wait(const HttpResponse& response, Time now) {
    // A time is measured against the site's clock, since ours may differ.
    const double site_now = timestamp_of(find_header(response.headers, "Date").value_or(""))
                                .value_or(static_cast<double>(now.count()) / kMilliseconds);
    if (const auto value = find_header(response.headers, "Retry-After");
        value && (response.status >= 400 || response.status == 202)) {
        if (const std::optional<Duration> wait = wait_from(*value, site_now)) return wait;
    }
    std::optional<Duration> longest;
    for (const Quota& quota : quotas_of(response.headers)) {
        // Sites send the time of the reset with every response, but it matters only once nothing is left.
        if (quota.reset && (quota.is_used_up() || (!quota.remaining && response.status == 429)))
            longest = std::max(longest, wait_from(*quota.reset, site_now));
    }
    return longest;
}

bool is_rate_limited(const HttpResponse& response) {
    if (response.status != 403) return response.status == 429 || response.status == 420;
    const std::vector<Quota> quotas = quotas_of(response.headers);
    return find_header(response.headers, "Retry-After") ||
           std::any_of(quotas.begin(), quotas.end(), [](const Quota& quota) { return quota.is_used_up(); });
}

}  // namespace formsql
