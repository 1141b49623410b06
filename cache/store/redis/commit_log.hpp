// CommitLog, a worker's side of commit_log.lua. One worker writes at a time, under a lock that expires if it
// dies, and logs what it changed. The other workers replay that log to update their copies of the index and
// the metadata.
#pragma once

#include <chrono>

#include "cache/store/redis/client.hpp"
#include "cache/store/redis/index_copy.hpp"
#include "cache/views/view.hpp"

namespace formsql::redis {

/// A group of sources whose views share a hash tag, and so lie on one node.
using Group = uint8_t;

constexpr Group group_of(SourceId source) {
    return static_cast<Group>(source >> kSourceIdentityBits);
}

/// The hash tag in each key of a group.
std::string tag_of(Group group);

class CommitLog {
public:
    explicit CommitLog(Client& client) : client_(client) {}

    /// Applies the other workers' commits, in one round trip. Returns a number that changes whenever there
    /// were any.
    int64_t catch_up();

    void lock();
    void commit();
    void abandon() noexcept;

    /// These two renew the lock, and throw if it has been lost; keep_lock() renews it only when that is due.
    /// next_id() returns the id for a new view, and extends the lock by `work`, the time that Redis may take
    /// to store it.
    void keep_lock();
    ViewId next_id(Group group, Duration work);

    /// The epoch and the fencing token, which calls of group.lua must pass.
    const std::string& epoch() const { return epoch_; }
    int64_t token() const { return token_; }
    const std::set<Group>& groups() const { return groups_; }
    Error lost_lock() const;

    IndexCopy& index() { return index_; }
    void added(const std::string& entry);
    void removed(const std::string& entry);

    /// Logs that too much has changed to list, so that every worker drops its copies.
    void changed_all();

    std::optional<std::string> metadata(const std::string& name);
    void set_metadata(const std::string& name, std::string value);
    void forget_metadata();

private:
    Reply run(const char* operation, Command arguments = {});
    void apply_updates(const Reply& updates);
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

    // The fencing token, or 0. This and the members below apply only while the lock is held.
    int64_t token_ = 0;
    std::chrono::steady_clock::time_point renewed_;
    Row changes_;
    std::map<std::string, std::string> metadata_to_write_;
};

}  // namespace formsql::redis
