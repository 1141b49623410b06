// HashAudit, which checks the tuples of one source against their stored hashes. A hash covers a row's key, or
// all of the row if the source has none. A store does not say which columns make the key, so they are found
// by trial.
#pragma once

#include "cache/views/view.hpp"

namespace formsql {

class HashAudit {
public:
    explicit HashAudit(SourceId source) : source_(source) {}

    void see_tuple(int64_t id, uint64_t hash, std::string_view encoded, const Row& row);

    /// The tuples that do not have their hash. It is empty if the key is too long to have been found.
    std::vector<int64_t> mismatches() const;

private:
    bool fits(const std::vector<size_t>& key, uint64_t hash, std::string_view encoded, const Row& row) const;
    bool extend_key(std::vector<size_t>& key, size_t length, uint64_t hash, const Row& row);
    bool find_key(uint64_t hash, std::string_view encoded, const Row& row);

    SourceId source_;
    std::optional<std::vector<size_t>> key_;
    int64_t trials_left_ = 0;
    bool has_tried_every_key_ = false;
    std::vector<int64_t> mismatches_;
};

}  // namespace formsql
