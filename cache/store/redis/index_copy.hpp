#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace formsql::redis {

/// The stretches of a remote, ordered index that this process has read, kept up to date by its owner.
/// Entries with different first bytes belong to different indexes, and none is empty.
class IndexCopy {
public:
    /// The first `most` entries from `from` on.
    using Reader = std::function<std::vector<std::string>(const std::string& from, size_t most)>;

    /// The first entry from `from` on in its index. Reads on where the copy ends.
    std::optional<std::string> first_from(const std::string& from, const Reader& read);

    void add(const std::string& entry);
    void remove(const std::string& entry) { entries_.erase(entry); }
    void forget() { *this = {}; }

private:
    /// The end of the stretch that `place` lies in.
    std::optional<std::string> known_until(const std::string& place) const;
    void take(const std::string& from, std::vector<std::string> entries);

    std::set<std::string> entries_;
    std::map<std::string, std::string>
        stretches_;  // from a start, up to but without an end; they do not touch
};

}  // namespace formsql::redis
