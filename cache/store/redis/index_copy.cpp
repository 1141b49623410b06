#include "cache/store/redis/index_copy.hpp"

#include <algorithm>

namespace formsql::redis {
namespace {

constexpr size_t kBatch = 128;
constexpr size_t kMaxEntries = 100'000;

/// A key past every entry of the index that `key` belongs to, and before every entry of the next.
std::string end_of_index(const std::string& key) {
    const auto first = static_cast<unsigned char>(key.front());
    return first < 0xFF ? std::string(1, static_cast<char>(first + 1)) : std::string(16'384, '\xFF');
}

}  // namespace

std::optional<std::string> IndexCopy::known_until(const std::string& key) const {
    auto range = ranges_.upper_bound(key);
    if (range == ranges_.begin()) return std::nullopt;
    --range;
    if (range->second <= key) return std::nullopt;
    return range->second;
}

void IndexCopy::add_range(const std::string& from, std::vector<std::string> entries) {
    std::string start = from;
    std::string end = entries.size() < kBatch ? end_of_index(from) : entries.back() + '\0';
    entries_.erase(entries_.lower_bound(start), entries_.lower_bound(end));
    entries_.insert(std::make_move_iterator(entries.begin()), std::make_move_iterator(entries.end()));
    for (auto next = ranges_.upper_bound(end); next != ranges_.begin() && std::prev(next)->second >= start;) {
        const auto touching = ranges_.extract(std::prev(next));
        start = std::min(start, touching.key());
        end = std::max(end, touching.mapped());
    }
    ranges_.emplace(std::move(start), std::move(end));
}

std::optional<std::string> IndexCopy::first_from(const std::string& from, const Reader& read) {
    if (entries_.size() + ranges_.size() > kMaxEntries) forget();
    while (true) {
        const std::string end = known_until(from).value_or(from);
        const auto found = entries_.lower_bound(from);
        if (found != entries_.end() && *found < end && found->front() == from.front()) return *found;
        if (end >= end_of_index(from)) return std::nullopt;
        add_range(end, read(end, kBatch));
    }
}

void IndexCopy::add(const std::string& entry) {
    if (known_until(entry)) entries_.insert(entry);
}

}  // namespace formsql::redis
