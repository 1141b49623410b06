// IndexCopy, a local copy of the ranges of a remote, ordered index that this process has read. Its owner must
// tell it of every change. Entries with different first bytes belong to different indexes, and no entry is
// empty.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace formsql::redis {

class IndexCopy {
public:
    /// Reads the first `limit` entries from `from` on out of the remote index.
    using Reader = std::function<std::vector<std::string>(const std::string& from, size_t limit)>;

    /// The first entry from `from` on in its index; nothing if there is none. It calls `read` for ranges not
    /// yet copied.
    std::optional<std::string> first_from(const std::string& from, const Reader& read);

    void add(const std::string& entry);
    void remove(const std::string& entry) { entries_.erase(entry); }
    void forget() { *this = {}; }

private:
    /// The end of the copied range that `key` lies in; nothing if it lies in none.
    std::optional<std::string> known_until(const std::string& key) const;
    void add_range(const std::string& from, std::vector<std::string> entries);

    std::set<std::string> entries_;
    /// The copied ranges, each from its start to its exclusive end. No two of them touch.
    std::map<std::string, std::string> ranges_;
};

}  // namespace formsql::redis
