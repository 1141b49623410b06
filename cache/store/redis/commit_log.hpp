#pragma once

#include <chrono>

#include "cache/store/redis/client.hpp"
#include "cache/store/redis/index_copy.hpp"
#include "cache/views/view.hpp"

namespace formsql::redis {

/// The sources whose views lie on one node, under one hash tag.
using Group = uint8_t;

constexpr Group group_of(SourceId source) {
    return static_cast<Group>(source >> kSourceIdentityBits);
}

/// Begins each key of a group.
std::string tag_of(Group group);

/// This worker's side of commit_log.lua. One worker writes at a time, under a lock that a dead one loses, and
/// logs what it changed; the others mend their copies of the index and the notes from that log.
class CommitLog {
public:
    explicit CommitLog(Client& client) : client_(client) {}

    /// One round trip. Returns a number that differs if another worker has changed anything.
    int64_t catch_up();

    void lock();
    void commit();
    void abandon() noexcept;

    /// These throw if the lock has been lost. `work` is how long the next step may take Redis.
    void keep_lock();
    ViewId next_id(Group group, Duration work);

    /// For calls of group.lua.
    const std::string& epoch() const { return epoch_; }
    int64_t token() const { return token_; }
    const std::set<Group>& groups() const { return groups_; }
    Error lost_lock() const;

    IndexCopy& index() { return index_; }
    void added(const std::string& entry);
    void removed(const std::string& entry);

    /// More has changed than can be listed.
    void changed_all();

    std::optional<std::string> metadata(const std::string& name);
    void set_metadata(const std::string& name, std::string value);
    void forget_metadata();

private:
    Reply run(const char* operation, Command arguments = {});
    void take_news(const Reply& news);
    void apply(const std::string& change);
    void record(std::string change);
    int64_t renew(Duration work, std::optional<Group> group);

    Client& client_;
    std::string epoch_;
    int64_t version_ = 0;
    int64_t changes_by_others_ = 0;
    std::set<Group> groups_;
    IndexCopy index_;
    std::map<std::string, std::optional<std::string>> metadata_;

    int64_t token_ = 0;  // these are for the time that the lock is held
    std::chrono::steady_clock::time_point renewed_;
    Row changes_;
    std::map<std::string, std::string> metadata_to_write_;
};

}  // namespace formsql::redis
