#include "mediator/vtab/module.hpp"

#include "base/sqlite/api.hpp"

#include "base/hash.hpp"
#include "cache/store/codec.hpp"
#include "mediator/sql/sqlite_values.hpp"
#include "mediator/vtab/best_index.hpp"

namespace formsql {
namespace {

struct Registration {
    SourceTable& table;
    std::shared_ptr<void> keep_alive;
};

struct Table : sqlite3_vtab {
    SourceTable& source;
    const Schema& schema;
};

struct Cursor : sqlite3_vtab_cursor {
    std::shared_ptr<ScanScheduler> scheduler = {};
    const std::vector<const Row*>* rows = nullptr;
    size_t at = 0;
    std::vector<int64_t> ids = {};
};

/// Runs `work`, and turns what it throws into a message for SQLite.
template <class Work>
int guarded(SourceTables& owner, char*& message, const Work& work) noexcept {
    try {
        return work();
    } catch (const std::exception& error) {
        owner.failure = std::current_exception();
        sqlite3_free(message);
        message = sqlite3_mprintf("%s", error.what());
        return SQLITE_ERROR;
    }
}

std::string declaration(const Schema& schema) {
    std::vector<std::string> columns;
    for (const Column& column : schema.columns()) {
        columns.push_back(enclosed(column.name, '"') + " " + std::string(type_name(storage_of(column.type))));
    }
    return "CREATE TABLE x(" + join(columns, ", ") + ")";
}

int connect(sqlite3* connection, void* registration, int /*count*/, const char* const* /*arguments*/,
            sqlite3_vtab** table, char** message) {
    SourceTable& source = static_cast<Registration*>(registration)->table;
    return guarded(source.owner, *message, [&] {
        const Schema& schema = source.owner.catalog().wrapper(source.reference.source).schema();
        const int status = sqlite3_declare_vtab(connection, declaration(schema).c_str());
        // A view or a trigger in someone's database file must not be able to send requests.
        if (status == SQLITE_OK) sqlite3_vtab_config(connection, SQLITE_VTAB_DIRECTONLY);
        if (status == SQLITE_OK) *table = new Table{{}, source, schema};
        return status;
    });
}

int disconnect(sqlite3_vtab* table) {
    delete static_cast<Table*>(table);
    return SQLITE_OK;
}

int plan(sqlite3_vtab* base, sqlite3_index_info* info) {
    Table& table = *static_cast<Table*>(base);
    return guarded(table.source.owner, table.zErrMsg,
                   [&] { return best_index(table.source, table.schema, *info); });
}

int open(sqlite3_vtab* base, sqlite3_vtab_cursor** cursor) {
    Table& table = *static_cast<Table*>(base);
    return guarded(table.source.owner, table.zErrMsg, [&] {
        *cursor = new Cursor{{}, table.source.owner.scheduler()};
        return SQLITE_OK;
    });
}

int close(sqlite3_vtab_cursor* cursor) {
    delete static_cast<Cursor*>(cursor);
    return SQLITE_OK;
}

/// Scans a table of a hosted connection. An IN list that a collation may affect is ignored: see Collations.
const std::vector<const Row*>* scan_for_host(ScanScheduler& scheduler, const Table& table,
                                             const Access& access, sqlite3_value** values) {
    Access trusted;
    std::vector<sqlite3_value*> trusted_values;
    for (size_t i = 0; i < access.size(); ++i) {
        const Column& column = table.schema[access[i].column];
        if (access[i].test == Argument::Test::In && column.shown &&
            table.source.owner.may_collate(column.name))
            continue;
        trusted.push_back(access[i]);
        trusted_values.push_back(values[i]);
    }
    const TableReference& reference = table.source.reference;
    const int64_t requests = scheduler.context().budget.requests;
    const std::vector<const Row*>* rows = scheduler.scan(
        reference, region_given(table.schema, reference.restriction, trusted, trusted_values.data()));
    if (scheduler.context().budget.requests > requests && scheduler.fetch_missed())
        throw source_error("{}: a rule that the statement relied on does not hold; run it again",
                           reference.source);
    return rows;
}

int filter(sqlite3_vtab_cursor* base, int /*number*/, const char* access, int /*count*/,
           sqlite3_value** values) {
    Cursor& cursor = *static_cast<Cursor*>(base);
    Table& table = *static_cast<Table*>(base->pVtab);
    return guarded(table.source.owner, table.zErrMsg, [&] {
        const TableReference& reference = table.source.reference;
        const std::string_view text = access != nullptr ? access : "";
        if (text.starts_with(kRefused))
            throw make_error(ErrorCode::UnsupportedCondition, "{}", text.substr(kRefused.size()));
        const Access given = decode_access(text);
        cursor.rows = table.source.owner.is_hosted
                          ? scan_for_host(*cursor.scheduler, table, given, values)
                          : cursor.scheduler->scan(
                                reference, region_given(table.schema, reference.restriction, given, values));
        cursor.at = 0;
        cursor.ids.clear();
        return cursor.rows != nullptr ? SQLITE_OK : SQLITE_INTERRUPT;
    });
}

int next(sqlite3_vtab_cursor* cursor) {
    ++static_cast<Cursor*>(cursor)->at;
    return SQLITE_OK;
}

int at_end(sqlite3_vtab_cursor* base) {
    const Cursor& cursor = *static_cast<Cursor*>(base);
    return cursor.rows == nullptr || cursor.at >= cursor.rows->size() ? 1 : 0;
}

int column(sqlite3_vtab_cursor* base, sqlite3_context* context, int position) {
    const Cursor& cursor = *static_cast<Cursor*>(base);
    if (at_end(base) == 0)
        set_sqlite_result(context, (*(*cursor.rows)[cursor.at])[static_cast<size_t>(position)]);
    return SQLITE_OK;
}

/// SQLite uses the row id to tell whether two scans gave the same row. So the id is a hash of the row's
/// content, plus the number of identical rows before it.
int row_id(sqlite3_vtab_cursor* base, sqlite3_int64* id) {
    Cursor& cursor = *static_cast<Cursor*>(base);
    Table& table = *static_cast<Table*>(base->pVtab);
    return guarded(table.source.owner, table.zErrMsg, [&] {
        std::unordered_map<uint64_t, uint64_t> seen;
        for (size_t i = cursor.ids.size(); i < cursor.rows->size(); ++i) {
            const uint64_t hash = stable_hash(encode_row(*(*cursor.rows)[i]));
            uint64_t& earlier_copies = seen[hash];
            cursor.ids.push_back(static_cast<int64_t>(hash + earlier_copies));
            ++earlier_copies;
        }
        *id = cursor.at < cursor.ids.size() ? cursor.ids[cursor.at] : 0;
        return SQLITE_OK;
    });
}

sqlite3_module callbacks() {
    sqlite3_module module{};
    module.xCreate = connect;
    module.xConnect = connect;
    module.xDestroy = disconnect;
    module.xDisconnect = disconnect;
    module.xBestIndex = plan;
    module.xOpen = open;
    module.xClose = close;
    module.xFilter = filter;
    module.xNext = next;
    module.xEof = at_end;
    module.xColumn = column;
    module.xRowid = row_id;
    return module;
}

}  // namespace

void register_module(sqlite3* connection, SourceTable& table, std::shared_ptr<void> keep_alive) {
    static const sqlite3_module module = callbacks();
    const auto release = [](void* registration) { delete static_cast<Registration*>(registration); };
    if (sqlite3_create_module_v2(connection, table.name.c_str(), &module,
                                 new Registration{table, std::move(keep_alive)}, release) != SQLITE_OK) {
        throw local_error("SQLite cannot add the table {}: {}", table.name, sqlite3_errmsg(connection));
    }
}

}  // namespace formsql
