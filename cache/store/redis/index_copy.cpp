#include "cache/store/redis/index_copy.hpp"

#include <algorithm>

namespace formsql::redis {
namespace {

constexpr size_t kBatch = 128;
constexpr size_t kMaxEntries = 100'000;

/// Past every entry of the index, and before those of the next.
std::string end_of_index(const std::string& place) {
    const auto first = static_cast<unsigned char>(place.front());
    return first < 0xFF ? std::string(1, static_cast<char>(first + 1)) : std::string(16'384, '\xFF');
}

}  // namespace

std::optional<std::string> IndexCopy::known_until(const std::string& place) const {
    auto stretch = stretches_.upper_bound(place);
    if (stretch == stretches_.begin() || (--stretch)->second <= place) return std::nullopt;
    return stretch->second;
}

void IndexCopy::take(const std::string& from, std::vector<std::string> entries) {
    std::string start = from;
    std::string end = entries.size() < kBatch ? end_of_index(from) : entries.back() + '\0';
    entries_.erase(entries_.lower_bound(start), entries_.lower_bound(end));
    entries_.insert(std::make_move_iterator(entries.begin()), std::make_move_iterator(entries.end()));
    for (auto next = stretches_.upper_bound(end);
         next != stretches_.begin() && std::prev(next)->second >= start;) {
        const auto touching = stretches_.extract(std::prev(next));
        start = std::min(start, touching.key());
        end = std::max(end, touching.mapped());
    }
    stretches_.emplace(std::move(start), std::move(end));
}

std::optional<std::string> IndexCopy::first_from(const std::string& from, const Reader& read) {
    if (entries_.size() + stretches_.size() > kMaxEntries) forget();
    while (true) {
        const std::string end = known_until(from).value_or(from);
        const auto found = entries_.lower_bound(from);
        if (found != entries_.end() && *found < end && found->front() == from.front()) return *found;
        if (end >= end_of_index(from)) return std::nullopt;
        take(end, read(end, kBatch));
    }
}

void IndexCopy::add(const std::string& entry) {
    if (known_until(entry)) entries_.insert(entry);
}

}  // namespace formsql::redis
