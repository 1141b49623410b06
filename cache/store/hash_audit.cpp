#include "cache/store/hash_audit.hpp"

#include <algorithm>

#include "cache/store/tuple_hash.hpp"

namespace formsql {
namespace {

// The search for the key is given up after it has failed for this many tuples.
constexpr size_t kMaxSearches = 3;
// This is enough for every key of up to 8 columns, and for one of three columns among 50.
constexpr int64_t kMaxTrials = 130'000;

}  // namespace

bool HashAudit::fits(const std::vector<size_t>& key, uint64_t hash, std::string_view encoded,
                     const Row& row) const {
    if (key.empty()) return hash == content_hash(source_, encoded);
    Row values;
    for (const size_t column : key) values.push_back(column < row.size() ? row[column] : Value());
    return hash == key_hash(source_, values);
}

/// Tries each way of adding columns to `key` until it has `length`. Returns whether one fits.
bool HashAudit::extend_key(std::vector<size_t>& key, size_t length, uint64_t hash, const Row& row) {
    if (key.size() == length) {
        --trials_left_;
        return fits(key, hash, {}, row);
    }
    for (size_t column = 0; column < row.size() && trials_left_ > 0; ++column) {
        if (std::find(key.begin(), key.end(), column) != key.end()) continue;
        key.push_back(column);
        if (extend_key(key, length, hash, row)) return true;
        key.pop_back();
    }
    return false;
}

bool HashAudit::find_key(uint64_t hash, std::string_view encoded, const Row& row) {
    std::vector<size_t> key;
    bool is_found = fits(key, hash, encoded, row);
    trials_left_ = mismatches_.size() < kMaxSearches ? kMaxTrials : 0;
    for (size_t length = 1; !is_found && length <= row.size() && trials_left_ > 0; ++length)
        is_found = extend_key(key, length, hash, row);
    if (is_found) key_ = std::move(key);
    has_tried_every_key_ = has_tried_every_key_ || (!is_found && trials_left_ > 0);
    return is_found;
}

void HashAudit::see_tuple(int64_t id, uint64_t hash, std::string_view encoded, const Row& row) {
    if (key_ && fits(*key_, hash, encoded, row)) return;
    // In an earlier row, another column may have had the key's value.
    if (!find_key(hash, encoded, row)) mismatches_.push_back(id);
}

std::vector<int64_t> HashAudit::mismatches() const {
    return key_ || has_tried_every_key_ ? mismatches_ : std::vector<int64_t>();
}

}  // namespace formsql
