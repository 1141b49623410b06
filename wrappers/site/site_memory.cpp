#include "wrappers/site/site_memory.hpp"

#include "base/text/strings.hpp"

namespace formsql {
namespace {

// The name of the metadata entry. It holds a number and a time in milliseconds, with a space between.
constexpr const char* kPageRecord = "longest page";

}  // namespace

SiteMemory::Record SiteMemory::load() {
    if (cache_ == nullptr) {
        const MutexLock lock(mutex_);
        return without_cache_;
    }
    const std::string text = cache_->metadata(source_.id, kPageRecord).value_or("0 0");
    const std::vector<std::string_view> parts = split(text, ' ');
    return {parse_integer(parts.front()).value_or(0),
            Time(std::max<int64_t>(0, parse_integer(parts.back()).value_or(0)))};
}

void SiteMemory::store(Record record) {
    if (cache_ != nullptr)
        return cache_->set_metadata(
            source_.id, {{kPageRecord, fmt::format("{} {}", record.number, record.time.count())}});
    const MutexLock lock(mutex_);
    without_cache_ = record;
}

int64_t SiteMemory::longest_page(Time since) {
    const Record record = load();
    return record.time >= since && clock_() - record.time < source_.ttl ? record.number : 0;
}

void SiteMemory::observe_page(int64_t rows) {
    const Record record = load();
    const Time now = clock_();
    // A record that is merely confirmed is renewed seldom, to spare the cache a write for every page.
    const Duration renewed_after = rows == record.number ? source_.ttl / 2 : source_.ttl;
    if (rows > record.number || now - record.time >= renewed_after) store({rows, now});
}

void SiteMemory::observe_page_limit(int64_t rows) {
    if (rows < longest_page()) store({rows, clock_()});
}

}  // namespace formsql
