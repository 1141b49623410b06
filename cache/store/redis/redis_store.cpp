// The Store in Redis. The views of a source lie under one hash tag, and each view changes atomically with its
// tuples (group.lua). A transaction that fails is not undone: the changes that it had made stay.

#include "cache/store/redis/redis_store.hpp"

#include <algorithm>

#include "cache/store/redis/commit_log.hpp"
#include "cache/store/redis/records.hpp"
#include "cache/store/redis/redis_coordinator.hpp"
#include "cache/store/tuple_hash.hpp"

namespace formsql {
namespace redis {
namespace {

constexpr int64_t kRowsStoredPerMs = 20;  // This is far fewer than Redis manages.

// The names that group.lua has for the values of UsageOrder, in their order.
constexpr std::array kOrderNames{"oldest", "used", "latest", "score", "expiry"};

auto rank(const Usage& usage, UsageOrder order) {
    switch (order) {
        case UsageOrder::LeastRecent: return std::tuple(0.0, usage.used, usage.id);
        case UsageOrder::MostRecent: return std::tuple(0.0, -usage.used, -usage.id);
        case UsageOrder::LowestScore: return std::tuple(usage.score, usage.used, usage.id);
        case UsageOrder::FirstToExpire: return std::tuple(0.0, usage.expires.count(), usage.id);
        case UsageOrder::Oldest: break;
    }
    return std::tuple(0.0, int64_t{0}, usage.id);
}

Group group_of_view(ViewId id) {
    return static_cast<Group>(id);
}

/// A cursor over the local copy of the index. An entry of the index is a view's key, then its id.
class RedisCursor final : public ViewCursor {
public:
    RedisCursor(IndexCopy& index, IndexCopy::Reader read) : index_(index), read_(std::move(read)) {}

    bool seek(std::string_view key) override {
        entry_ = index_.first_from(std::string(key), read_).value_or("");
        return !entry_.empty();
    }
    bool next() override { return seek(entry_ + '\0'); }
    std::string_view key() const override {
        return std::string_view(entry_).substr(0, entry_.size() - sizeof(Digit));
    }
    ViewId id() const override {
        return static_cast<ViewId>(digit_at(entry_, entry_.size() / sizeof(Digit) - 1));
    }

private:
    IndexCopy& index_;
    IndexCopy::Reader read_;
    std::string entry_;
};

class RedisStore final : public Store {
public:
    explicit RedisStore(const Address& address)
        : label_(address.text()),
          client_(address),
          commit_log_(client_),
          coordinator_(make_coordinator(address)) {
        commit_log_.catch_up();
    }

    std::string label() const override { return label_; }
    Coordinator* coordinator() override { return coordinator_.get(); }

    void begin(bool writing) override {
        if (writing) commit_log_.lock();
    }

    void commit() override { commit_log_.commit(); }
    void rollback() noexcept override { commit_log_.abandon(); }
    int64_t version() override { return commit_log_.catch_up(); }

    std::unique_ptr<ViewCursor> cursor() override {
        return std::make_unique<RedisCursor>(
            commit_log_.index(), [this](const std::string& from, size_t limit) {
                std::vector<std::string> entries;
                for (Reply& entry :
                     run(static_cast<Group>(from.front()), {"entries", from, std::to_string(limit)}).items)
                    entries.push_back(std::move(entry.text));
                return entries;
            });
    }

    ViewPtr view(ViewId id) override {
        const Reply record = run(group_of_view(id), {"part", padded(id), "record"});
        return record.is_nil() ? nullptr : decode_view(id, record.text);
    }

    std::optional<std::vector<Row>> rows(ViewId id) override {
        const Reply found = run(group_of_view(id), {"rows", padded(id)});
        if (found.is_nil() ||
            std::any_of(found.items.begin(), found.items.end(), std::mem_fn(&Reply::is_nil)))
            return std::nullopt;
        std::vector<Row> result;
        result.reserve(found.items.size());
        for (const Reply& row : found.items) result.push_back(decode_row(row.text));
        return result;
    }

    std::optional<Usage> usage(ViewId id) override {
        const Reply record = run(group_of_view(id), {"part", padded(id), "usage"});
        return record.is_nil() ? std::nullopt : std::optional(decode_usage(record.text));
    }

    std::vector<std::optional<KeyedRow>> rows_with_keys(const SourceRef& source,
                                                        const std::vector<Row>& keys) override {
        std::string hashes;
        for (const Row& key : keys) append_digit(hashes, key_hash(source.id, key));
        const Reply found = run(group_of(source.id), {"keyed", hashes});
        std::vector<std::optional<KeyedRow>> result(keys.size());
        for (size_t i = 0; i < std::min(keys.size(), found.items.size()); ++i) {
            const std::vector<Reply>& fields = found.items[i].items;
            Row row = fields.size() == 2 && !fields[0].is_nil() ? decode_row(fields[0].text) : Row();
            if (row.size() == source.schema->size() && source.schema->key_of(row) == keys[i])
                result[i] = KeyedRow{std::move(row), Time(parse_integer(fields[1].text).value_or(0))};
        }
        return result;
    }

    ViewId insert(const SourceRef& source, const View& view) override {
        const ViewId id =
            commit_log_.next_id(group_of(source.id), Duration(view.row_count / kRowsStoredPerMs));
        const Usage usage{
            .id = id, .source = source.id, .requests = view.requests, .expires = source.expiry_of(view)};
        std::string entry = index_key(source.id, *source.schema, view.region);
        append_digit(entry, static_cast<Digit>(id));
        Command rows;
        std::string members;
        for (const Row& row : view.rows->rows())
            members += tuple_name(source, row, rows.emplace_back(encode_row(row)));
        rows.insert(rows.begin(),
                    {"insert", padded(id), encode_view(view), members, entry,
                     std::to_string(view_bytes(view)), std::to_string(static_cast<int64_t>(source.id)),
                     encode_source(source), encode_usage(usage), std::to_string(usage.expires.count()),
                     source.schema->key().empty() ? "" : std::to_string(view.fetched_at.count())});
        run(group_of(source.id), std::move(rows));
        commit_log_.added(entry);
        return id;
    }

    void remove(ViewId id) override {
        const Reply entry = run(group_of_view(id), {"remove", padded(id)});
        if (!entry.is_nil()) commit_log_.removed(entry.text);
    }

    void update(const Usage& usage) override {
        run(group_of_view(usage.id), {"update", padded(usage.id), encode_usage(usage), padded(usage.used),
                                      Value(usage.score).to_text()});
    }

    std::vector<Usage> usages(UsageOrder order, size_t limit, ViewId from) override {
        std::vector<Usage> all;
        for (const Reply& group :
             run_everywhere({"usages", kOrderNames.at(static_cast<size_t>(order)), std::to_string(limit),
                             order == UsageOrder::Oldest ? std::to_string(from) : "(-inf"})) {
            for (const Reply& record : group.items) all.push_back(decode_usage(record.text));
        }
        std::sort(all.begin(), all.end(),
                  [&](const Usage& a, const Usage& b) { return rank(a, order) < rank(b, order); });
        all.resize(std::min(limit, all.size()));
        return all;
    }

    int64_t exclusive_bytes(ViewId id) override {
        return run(group_of_view(id), {"exclusive_bytes", padded(id)}).number;
    }

    StoreTotals totals() override {
        StoreTotals sum;
        for (const Reply& group : run_everywhere({"totals"})) {
            if (group.is_nil()) continue;
            sum = {sum.views + group.items.at(0).number, sum.tuples + group.items.at(1).number,
                   sum.bytes + group.items.at(2).number};
        }
        return sum;
    }

    std::vector<StoredSource> sources() override {
        std::vector<StoredSource> all;
        for (const Reply& group : run_everywhere({"sources"})) {
            for (size_t i = 0; i + 1 < group.items.size(); i += 2) {
                if (parse_integer(group.items[i].text)) all.push_back(decode_source(group.items[i + 1].text));
            }
        }
        return all;
    }

    std::optional<std::string> metadata(SourceId source, std::string_view name) override {
        return commit_log_.metadata(metadata_name(source, name));
    }

    void set_metadata(SourceId source, std::string_view name, std::string_view value) override {
        commit_log_.set_metadata(metadata_name(source, name), std::string(value));
    }

    /// A group that has lost a key counts as empty, and not as damaged.
    std::vector<std::string> verify() override {
        std::vector<std::string> problems;
        for (const Reply& group : run_everywhere({"everything"})) {
            for (std::string& problem : group.is_nil() ? std::vector<std::string>() : audit_group(group))
                problems.push_back(std::move(problem));
        }
        return problems;
    }

    /// Clears every possible group, since one that the commit log has lost may still take up room.
    void clear() override {
        std::vector<Call> calls;
        for (int group = 0; group <= std::numeric_limits<Group>::max(); ++group)
            calls.push_back(call(static_cast<Group>(group), {"clear"}));
        results_of(calls);
        commit_log_.forget_metadata();
    }

private:
    static std::string metadata_name(SourceId source, std::string_view name) {
        return fmt::format("{:x} {}", source, name);
    }

    Call call(Group group, Command arguments) const {
        arguments.insert(arguments.begin() + 1, {commit_log_.epoch(), std::to_string(commit_log_.token())});
        return {"group.lua",
                tag_of(group),
                {"totals", "views", "tuples", "references", "keyed", "sources", "index", "by-id", "by-use",
                 "by-score", "by-expiry"},
                std::move(arguments)};
    }

    std::vector<Reply> results_of(const std::vector<Call>& calls) {
        commit_log_.keep_lock();
        std::vector<Reply> results;
        for (Reply& reply : client_.run_all(calls)) {
            if (reply.items.size() != 2) throw commit_log_.lost_lock();
            if (reply.items.front().number != 0) commit_log_.changed_all();
            results.push_back(std::move(reply.items.back()));
        }
        return results;
    }

    Reply run(Group group, Command arguments) {
        std::vector<Call> calls;
        calls.push_back(call(group, std::move(arguments)));
        return std::move(results_of(calls).front());
    }

    std::vector<Reply> run_everywhere(const Command& arguments) {
        std::vector<Call> calls;
        for (const Group group : commit_log_.groups()) calls.push_back(call(group, arguments));
        return results_of(calls);
    }

    std::string label_;
    Client client_;
    CommitLog commit_log_;
    std::unique_ptr<Coordinator> coordinator_;
};

}  // namespace
}  // namespace redis

std::unique_ptr<Store> open_redis_store(const std::string& url, const std::string& password) {
    return std::make_unique<redis::RedisStore>(redis::parse_address(url, password));
}

}  // namespace formsql
