#include "frontends/server/metrics.hpp"

#include "base/error.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

constexpr std::array kBucketSeconds{0.001, 0.01, 0.1, 1.0, 10.0};
constexpr size_t kMaxSamples = 400;

std::string heading(std::string_view name, std::string_view type, std::string_view help) {
    return fmt::format("# HELP formsql_{0} {2}\n# TYPE formsql_{0} {1}\n", name, type, help);
}

std::string single(std::string_view name, std::string_view help, int64_t value) {
    return heading(name, name.ends_with("_total") ? "counter" : "gauge", help) +
           fmt::format("formsql_{} {}\n", name, value);
}

/// The other metrics matter most while the cache is away, so its failure is only one more value.
std::string cache_metrics(Cache* cache) {
    constexpr std::string_view kHelp = "Whether the cache could be read.";
    try {
        const StoreTotals totals = cache != nullptr ? cache->totals() : StoreTotals();
        return single("cache_up", kHelp, 1) + single("cache_views", "Views in the cache.", totals.views) +
               single("cache_bytes", "Bytes that count against the cache's budget.", totals.bytes);
    } catch (const Error&) {
        return single("cache_up", kHelp, 0);
    }
}

}  // namespace

void Metrics::count_response(int status) {
    const MutexLock lock(mutex_);
    ++responses_[status];
}

void Metrics::count_statement(const Stats& stats, Time now) {
    const MutexLock lock(mutex_);
    ++statements_;
    for (const double bound : kBucketSeconds) durations_[bound] += stats.elapsed_ms <= 1000 * bound ? 1 : 0;
    sum_.requests += stats.requests;
    sum_.bytes += stats.bytes;
    sum_.rows += stats.rows;
    sum_.elapsed_ms += stats.elapsed_ms;
    sum_.cache_stats.requests_saved += stats.cache_stats.requests_saved;
    for (size_t i = 0; i < kMatchTypeNames.size(); ++i)
        sum_.cache_stats.matches.at(i) += stats.cache_stats.matches.at(i);
    add_sample(now);
}

void Metrics::count_requests(int64_t requests, Time now) {
    const MutexLock lock(mutex_);
    sum_.requests += requests;
    if (requests > 0) add_sample(now);
}

void Metrics::count_sparql(int64_t requests, Time now) {
    const MutexLock lock(mutex_);
    ++(requests == 0 ? sparql_hits_ : sparql_forwarded_);
    sum_.requests += requests;
    sum_.cache_stats.requests_saved += requests == 0 ? 1 : 0;
    add_sample(now);
}

void Metrics::add_sample(Time now) {
    const auto second = [](Time time) { return std::chrono::floor<std::chrono::seconds>(time); };
    if (samples_.size() > 1 && second(samples_.back().at) == second(now)) samples_.pop_back();
    samples_.push_back({now, sum_.requests, sum_.cache_stats.requests_saved});
    if (samples_.size() <= kMaxSamples) return;
    size_t position = 0;
    std::erase_if(samples_, [&](const Sample& /*sample*/) {
        ++position;
        return position < kMaxSamples / 2 && position % 2 == 0;
    });
}

std::string Metrics::text(Cache* cache) const {
    const std::string of_cache = cache_metrics(cache);
    const MutexLock lock(mutex_);
    std::string out =
        single("statements_total", "Statements answered.", statements_) +
        single("rows_total", "Rows of their answers.", sum_.rows) +
        single("source_requests_total", "Requests sent to sources.", sum_.requests) +
        single("source_bytes_total", "Bytes that sources sent for answered statements.", sum_.bytes) +
        single("requests_saved_total", "Requests that the cache is estimated to have saved.",
               sum_.cache_stats.requests_saved) +
        single("sparql_hits_total", "SPARQL queries answered from the cache.", sparql_hits_) +
        single("sparql_forwarded_total", "SPARQL queries and updates that needed the endpoint.",
               sparql_forwarded_) +
        of_cache;
    out += heading("matches_total", "counter", "Native queries, by match type.");
    for (size_t i = 0; i < kMatchTypeNames.size(); ++i)
        out += fmt::format("formsql_matches_total{{type=\"{}\"}} {}\n", kMatchTypeNames.at(i),
                           sum_.cache_stats.matches.at(i));
    out += heading("responses_total", "counter", "Responses, by HTTP status.");
    for (const auto& [status, count] : responses_)
        out += fmt::format("formsql_responses_total{{code=\"{}\"}} {}\n", status, count);
    out += heading("statement_seconds", "histogram", "Time that an answered statement took.");
    for (const auto& [bound, count] : durations_)
        out += fmt::format("formsql_statement_seconds_bucket{{le=\"{}\"}} {}\n", bound, count);
    return out +
           fmt::format(
               "formsql_statement_seconds_bucket{{le=\"+Inf\"}} {0}\nformsql_statement_seconds_sum {1:.6f}\n"
               "formsql_statement_seconds_count {0}\n",
               statements_, sum_.elapsed_ms / 1000);
}

std::string Metrics::history() const {
    const MutexLock lock(mutex_);
    std::vector<std::string> items;
    for (const auto& [at, sent, saved] : samples_)
        items.push_back(fmt::format("[{}, {}, {}]", at.count(), sent, saved));
    return "[" + join(items, ", ") + "]";
}

}  // namespace formsql
