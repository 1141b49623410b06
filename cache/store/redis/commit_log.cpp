#include "cache/store/redis/commit_log.hpp"

#include <thread>

#include "cache/store/codec.hpp"

namespace formsql::redis {
namespace {

using SteadyClock = std::chrono::steady_clock;

constexpr Duration kLockTtl = std::chrono::seconds(5);
constexpr Duration kLockTimeout = std::chrono::minutes(1);
constexpr std::chrono::microseconds kFirstPause{200};
constexpr std::chrono::microseconds kLongestPause{20'000};
constexpr size_t kMaxChangesListed = 500;

// A change in the log is one of these characters, followed by the index entry or the metadata name.
constexpr char kAdded = '+';
constexpr char kRemoved = '-';
constexpr char kMetadataSet = 'n';
constexpr char kAnything = '*';

}  // namespace

std::string tag_of(Group group) {
    return fmt::format("source-{:02x}", group);
}

Reply CommitLog::run(const char* operation, Command arguments) {
    arguments.insert(arguments.begin(), {operation, epoch_, std::to_string(version_)});
    return client_.run(
        {"commit_log.lua", "ledger", {"state", "lock", "log", "notes", "groups"}, std::move(arguments)});
}

void CommitLog::apply(const std::string& change) {
    switch (change.at(0)) {
        case kAdded: return index_.add(change.substr(1));
        case kRemoved: return index_.remove(change.substr(1));
        case kMetadataSet: metadata_.erase(change.substr(1)); return;
        default: index_.forget(); metadata_.clear();
    }
}

void CommitLog::apply_updates(const Reply& updates) {
    epoch_ = updates.items.at(0).text;
    version_ = parse_integer(updates.items.at(1).text).value_or(0);
    groups_.clear();
    for (const Reply& group : updates.items.at(2).items)
        groups_.insert(static_cast<Group>(parse_integer(group.text).value_or(0)));
    const Reply& commits = updates.items.at(3);
    if (commits.is_nil()) apply({kAnything});
    for (const Reply& commit : commits.items) {
        for (const Value& change : decode_row(commit.text)) apply(change.to_text());
    }
    if (commits.is_nil() || !commits.items.empty()) ++changes_by_others_;
}

int64_t CommitLog::catch_up() {
    apply_updates(run("news"));
    return changes_by_others_;
}

void CommitLog::lock() {
    const auto limit = SteadyClock::now() + kLockTimeout;
    for (auto pause = kFirstPause; SteadyClock::now() < limit;
         pause = std::min(kLongestPause, pause + pause / 2)) {
        renewed_ = SteadyClock::now();
        if (const Reply reply = run("lock", {std::to_string(kLockTtl.count())}); !reply.is_nil()) {
            apply_updates(reply.items.at(0));
            token_ = reply.items.at(1).number;
            return;
        }
        std::this_thread::sleep_for(pause);
    }
    throw make_error(ErrorCode::Cache, "the cache in Redis has been locked by other workers for {}",
                     format_duration(kLockTimeout));
}

Error CommitLog::lost_lock() const {
    return make_error(
        ErrorCode::Cache,
        "the cache in Redis: this worker lost its turn to write, by a long pause or a restart of Redis; try "
        "again");
}

int64_t CommitLog::renew(Duration work, std::optional<Group> group) {
    Command arguments{std::to_string(token_), std::to_string((kLockTtl + work).count())};
    if (group) arguments.push_back(std::to_string(*group));
    renewed_ = SteadyClock::now();
    const Reply number = run("renew", std::move(arguments));
    if (number.is_nil()) throw lost_lock();
    return number.number;
}

void CommitLog::keep_lock() {
    if (token_ != 0 && SteadyClock::now() - renewed_ > kLockTtl / 5) renew({}, std::nullopt);
}

ViewId CommitLog::next_id(Group group, Duration work) {
    const int64_t number = renew(work, group);
    groups_.insert(group);
    return number * 256 + group;
}

void CommitLog::commit() {
    if (token_ == 0) return;
    Command arguments{std::to_string(token_), changes_.empty() ? "" : encode_row(changes_)};
    for (const auto& [name, value] : metadata_to_write_) arguments.insert(arguments.end(), {name, value});
    const Reply version = run("commit", std::move(arguments));
    if (version.is_nil()) throw lost_lock();
    version_ = version.number;
    token_ = 0;
    changes_.clear();
    for (auto& [name, value] : std::exchange(metadata_to_write_, {})) metadata_[name] = std::move(value);
}

void CommitLog::abandon() noexcept {
    if (token_ == 0) return;
    try {
        run("abandon", {std::to_string(token_)});
    } catch (const std::exception&) {
        // The lock expires by itself.
    }
    token_ = 0;
    changes_.clear();
    metadata_to_write_.clear();
    apply({kAnything});
}

void CommitLog::record(std::string change) {
    if (changes_.size() == kMaxChangesListed) changes_ = {std::string{kAnything}};
    changes_.emplace_back(std::move(change));
}

void CommitLog::added(const std::string& entry) {
    index_.add(entry);
    record(kAdded + entry);
}

void CommitLog::removed(const std::string& entry) {
    index_.remove(entry);
    record(kRemoved + entry);
}

void CommitLog::changed_all() {
    apply({kAnything});
    record({kAnything});
}

std::optional<std::string> CommitLog::metadata(const std::string& name) {
    if (const auto pending = metadata_to_write_.find(name); pending != metadata_to_write_.end())
        return pending->second;
    if (!metadata_.contains(name)) {
        const Reply reply = run("note", {name});
        metadata_[name] = reply.is_nil() ? std::nullopt : std::optional(reply.text);
    }
    return metadata_.at(name);
}

void CommitLog::set_metadata(const std::string& name, std::string value) {
    if (metadata_to_write_.insert_or_assign(name, std::move(value)).second) record(kMetadataSet + name);
}

void CommitLog::forget_metadata() {
    metadata_to_write_.clear();
    run("forget_notes");
    changed_all();
}

}  // namespace formsql::redis
