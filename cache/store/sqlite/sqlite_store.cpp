#include "cache/store/sqlite/sqlite_store.hpp"

#include "base/sqlite/api.hpp"

#include <algorithm>
#include <array>

#include "cache/store/audit.hpp"
#include "cache/store/codec.hpp"
#include "cache/store/sqlite/sqlite_format.hpp"
#include "cache/store/tuple_hash.hpp"

namespace formsql {
namespace {

#define SELECT_USAGE "SELECT id, source, used, hits, requests, expires, score FROM views "

// One query for each UsageOrder, in its order. The unary plus makes SQLite use the index that gives the
// order.
constexpr std::array<const char*, 5> kUsageQueries{
    SELECT_USAGE "WHERE id >= ? ORDER BY id LIMIT ?",
    SELECT_USAGE "WHERE +id >= ? ORDER BY used LIMIT ?",
    SELECT_USAGE "WHERE +id >= ? ORDER BY used DESC LIMIT ?",
    SELECT_USAGE "WHERE +id >= ? ORDER BY score, used LIMIT ?",
    SELECT_USAGE "WHERE +id >= ? ORDER BY expires LIMIT ?",
};

Usage read_usage(const Database::Query& row) {
    return {row.integer(0), static_cast<SourceId>(row.integer(1)),
            row.integer(2), row.integer(3),
            row.integer(4), Time(row.integer(5)),
            row.real(6)};
}

std::vector<int64_t> distinct(std::vector<int64_t> ids) {
    std::sort(ids.begin(), ids.end());
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    return ids;
}

class SqliteCursor final : public ViewCursor {
public:
    explicit SqliteCursor(Database& database)
        : query_(database.query("SELECT key, id FROM views WHERE key >= ? ORDER BY key")) {}

    bool seek(std::string_view key) override {
        query_.restart(key);
        return next();
    }

    bool next() override { return query_.step(); }
    std::string_view key() const override { return query_.bytes(0); }
    ViewId id() const override { return query_.integer(1); }

private:
    Database::Query query_;
};

class SqliteStore final : public Store {
public:
    SqliteStore(Database database, std::string label) : db_(std::move(database)), label_(std::move(label)) {}

    std::string label() const override { return label_; }

    void begin(bool writing) override { db_.run(writing ? "BEGIN IMMEDIATE" : "BEGIN"); }

    void commit() override {
        if (sqlite3_txn_state(db_.handle(), nullptr) == SQLITE_TXN_WRITE) migrate(db_);
        db_.run("COMMIT");
    }

    void rollback() noexcept override {
        // This fails only if SQLite has already rolled back by itself.
        sqlite3_exec(db_.handle(), "ROLLBACK", nullptr, nullptr, nullptr);
    }

    int64_t version() override { return db_.integer("PRAGMA data_version"); }

    std::unique_ptr<ViewCursor> cursor() override { return std::make_unique<SqliteCursor>(db_); }

    ViewPtr view(ViewId id) override {
        Database::Query row = db_.query(
            "SELECT region, fetched, row_count, requests, revalidation FROM views WHERE id = ?", id);
        if (!row.step()) return nullptr;
        return std::make_shared<const View>(View{id,
                                                 decode_region(row.bytes(0)),
                                                 Time(row.integer(1)),
                                                 row.integer(2),
                                                 row.integer(3),
                                                 {},
                                                 std::string(row.bytes(4))});
    }

    std::optional<std::vector<Row>> rows(ViewId id) override {
        const std::optional<std::vector<int64_t>> ids = members(id);
        if (!ids) return std::nullopt;
        std::vector<Row> result;
        result.reserve(ids->size());
        for (const int64_t tuple : *ids) {
            Database::Query row = db_.query("SELECT data FROM tuples WHERE id = ?", tuple);
            if (!row.step()) return std::nullopt;
            result.push_back(decode_row(row.bytes(0)));
        }
        return result;
    }

    std::optional<Usage> usage(ViewId id) override {
        Database::Query row = db_.query(SELECT_USAGE "WHERE id = ?", id);
        return row.step() ? std::optional(read_usage(row)) : std::nullopt;
    }

    std::vector<std::optional<KeyedRow>> rows_with_keys(const SourceRef& source,
                                                        const std::vector<Row>& keys) override {
        std::vector<std::optional<KeyedRow>> found;
        found.reserve(keys.size());
        for (const Row& key : keys) found.push_back(row_with_key(source, key));
        return found;
    }

    std::optional<KeyedRow> row_with_key(const SourceRef& source, const Row& key) {
        Database::Query tuple =
            db_.query("SELECT data, seen FROM tuples WHERE hash = ? ORDER BY seen DESC, id DESC",
                      key_hash(source.id, key));
        while (tuple.step()) {
            Row row = decode_row(tuple.bytes(0));
            if (row.size() == source.schema->size() && source.schema->key_of(row) == key) {
                return KeyedRow{std::move(row), Time(tuple.integer(1))};
            }
        }
        return std::nullopt;
    }

    ViewId insert(const SourceRef& source, const View& view) override {
        register_source(source);
        StoreTotals added{.views = 1};
        const std::string ids = encode_ids(add_tuples(source, view, added));
        const std::string region = encode_region(view.region);
        const int64_t bytes = view_bytes(view);
        db_.run(
            "INSERT INTO views(source, key, region, fetched, expires, row_count, requests, bytes, "
            "revalidation)"
            " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            source.id, index_key(source.id, *source.schema, view.region), region, view.fetched_at.count(),
            source.expiry_of(view).count(), view.row_count, view.requests, bytes, view.annotation);
        const ViewId id = db_.last_id();
        db_.run("INSERT INTO members VALUES (?, ?)", id, ids);
        add_to_totals(added.views, added.tuples, added.bytes + bytes);
        return id;
    }

    void remove(ViewId id) override {
        const std::optional<std::vector<int64_t>> ids = members(id);
        StoreTotals freed{.views = 1, .bytes = db_.integer("SELECT bytes FROM views WHERE id = ?", id)};
        if (freed.bytes == 0) return;
        for (const int64_t tuple : distinct(ids.value_or(std::vector<int64_t>()))) {
            if (const int64_t bytes = bytes_if_last_reference(tuple)) {
                db_.run("DELETE FROM tuples WHERE id = ?", tuple);
                ++freed.tuples;
                freed.bytes += bytes;
            } else {
                db_.run("UPDATE tuples SET refs = refs - 1 WHERE id = ?", tuple);
            }
        }
        db_.run("DELETE FROM members WHERE view = ?", id);
        const auto source = static_cast<SourceId>(db_.integer("SELECT source FROM views WHERE id = ?", id));
        db_.run("DELETE FROM views WHERE id = ?", id);
        if (!has_views(source)) db_.run("DELETE FROM sources WHERE id = ?", source);
        add_to_totals(-freed.views, -freed.tuples, -freed.bytes);
    }

    void update(const Usage& usage) override {
        db_.run("UPDATE views SET used = ?, hits = ?, score = ? WHERE id = ?", usage.used, usage.hits,
                usage.score, usage.id);
    }

    std::vector<Usage> usages(UsageOrder order, size_t limit, ViewId from) override {
        std::vector<Usage> result;
        Database::Query rows = db_.query(kUsageQueries.at(static_cast<size_t>(order)), from, uint64_t{limit});
        while (rows.step()) result.push_back(read_usage(rows));
        return result;
    }

    int64_t exclusive_bytes(ViewId id) override {
        int64_t bytes = db_.integer("SELECT bytes FROM views WHERE id = ?", id);
        for (const int64_t tuple : distinct(members(id).value_or(std::vector<int64_t>()))) {
            bytes += bytes_if_last_reference(tuple);
        }
        return bytes;
    }

    StoreTotals totals() override {
        Database::Query row = db_.query("SELECT views, tuples, bytes FROM totals");
        row.step();
        return {row.integer(0), row.integer(1), row.integer(2)};
    }

    std::vector<StoredSource> sources() override {
        std::vector<StoredSource> result;
        for (Database::Query row = db_.query("SELECT id, name, columns FROM sources ORDER BY name");
             row.step();) {
            result.push_back({static_cast<SourceId>(row.integer(0)), std::string(row.bytes(1)), {}});
            for (const Value& name : decode_row(row.bytes(2)))
                result.back().columns.push_back(name.to_text());
        }
        return result;
    }

    std::optional<std::string> metadata(SourceId source, std::string_view name) override {
        Database::Query row =
            db_.query("SELECT value FROM notes WHERE source = ? AND name = ?", source, name);
        return row.step() ? std::optional<std::string>(row.bytes(0)) : std::nullopt;
    }

    void set_metadata(SourceId source, std::string_view name, std::string_view value) override {
        db_.run("REPLACE INTO notes VALUES (?, ?, ?)", source, name, value);
    }

    std::vector<std::string> verify() override {
        Audit audit;
        for (Database::Query row = db_.query("PRAGMA integrity_check(10)"); row.step();) {
            if (row.bytes(0) != "ok") audit.report(std::string(row.bytes(0)));
        }
        for (Database::Query row = db_.query("SELECT id, region, row_count, bytes, tuples, source FROM views "
                                             "LEFT JOIN members ON view = id");
             row.step();) {
            audit.see_view(row.integer(0), static_cast<SourceId>(row.integer(5)), row.bytes(1),
                           row.integer(2), row.integer(3), row.bytes(4));
        }
        for (Database::Query row = db_.query("SELECT id, refs, data, hash FROM tuples"); row.step();) {
            audit.see_tuple(row.integer(0), row.integer(1), static_cast<uint64_t>(row.integer(3)),
                            row.bytes(2));
        }
        return std::move(audit).finish(totals());
    }

    void clear() override {
        db_.script(
            "DELETE FROM views; DELETE FROM members; DELETE FROM tuples; DELETE FROM sources; DELETE FROM "
            "notes;"
            "UPDATE totals SET views = 0, tuples = 0, bytes = 0");
    }

    void shrink() override { db_.script("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)"); }

private:
    std::optional<std::vector<int64_t>> members(ViewId id) {
        Database::Query row = db_.query("SELECT tuples FROM members WHERE view = ?", id);
        return row.step() ? std::optional(decode_ids(row.bytes(0))) : std::nullopt;
    }

    bool has_views(SourceId source) {
        std::string start;
        append_digit(start, source);
        SqliteCursor first(db_);
        return first.seek(start) && first.key().starts_with(start);
    }

    int64_t bytes_if_last_reference(int64_t tuple) {
        return db_.integer("SELECT length(data) + ? FROM tuples WHERE id = ? AND refs = 1", kBytesPerTuple,
                           tuple);
    }

    void register_source(const SourceRef& source) {
        const std::vector<std::string> names = source.schema->column_names();
        db_.run("INSERT OR IGNORE INTO sources VALUES (?, ?, ?)", source.id, source.schema->name(),
                encode_row(Row(names.begin(), names.end())));
    }

    /// Stores the view's rows as tuples, and returns the id of each row's tuple. A tuple's reference count
    /// rises by one, however often the view has the row.
    std::vector<int64_t> add_tuples(const SourceRef& source, const View& view, StoreTotals& added) {
        const int64_t first_new = db_.integer("SELECT max(id) FROM tuples") + 1;
        std::vector<int64_t> ids;
        ids.reserve(view.rows->rows().size());
        for (const Row& row : view.rows->rows()) {
            const std::string data = encode_row(row);
            const uint64_t hash = tuple_hash(source, row, data);
            ids.push_back(db_.integer("SELECT id FROM tuples WHERE hash = ? AND data = ?", hash, data));
            if (ids.back() != 0) continue;
            db_.run("INSERT INTO tuples(hash, refs, seen, data) VALUES (?, 1, ?, ?)", hash,
                    view.fetched_at.count(), data);
            ids.back() = db_.last_id();
            ++added.tuples;
            added.bytes += kBytesPerTuple + static_cast<int64_t>(data.size());
        }
        for (const int64_t id : distinct(ids)) {
            if (id >= first_new) break;
            db_.run("UPDATE tuples SET refs = refs + 1, seen = max(seen, ?) WHERE id = ?",
                    view.fetched_at.count(), id);
        }
        return ids;
    }

    void add_to_totals(int64_t views, int64_t tuples, int64_t bytes) {
        db_.run("UPDATE totals SET views = views + ?, tuples = tuples + ?, bytes = bytes + ?", views, tuples,
                bytes);
    }

    Database db_;
    std::string label_;
};

}  // namespace

std::unique_ptr<Store> open_file_store(const std::string& path) {
    return std::make_unique<SqliteStore>(open_cache_file(path), path);
}

std::unique_ptr<Store> open_memory_store() {
    return std::make_unique<SqliteStore>(open_cache_in_memory(), "memory");
}

}  // namespace formsql
