#include "mediator/vtab/module.hpp"

#include "base/sqlite/api.hpp"

#include "base/hash.hpp"
#include "cache/store/codec.hpp"
#include "mediator/sql/sqlite_values.hpp"
#include "mediator/vtab/best_index.hpp"
#include "mediator/vtab/host_scan.hpp"
#include "mediator/vtab/row_order.hpp"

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
    std::shared_ptr<HostStatement> host_statement = {};  // It is null unless the connection is hosted.
    const std::vector<const Row*>* rows = nullptr;
    std::vector<const Row*> sorted = {};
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
        const SourceTables& owner = table.source.owner;
        std::shared_ptr<ScanScheduler> scheduler = owner.scheduler();
        *cursor = new Cursor{{}, std::move(scheduler), owner.is_hosted() ? owner.host_statement() : nullptr};
        return SQLITE_OK;
    });
}

int close(sqlite3_vtab_cursor* cursor) {
    delete static_cast<Cursor*>(cursor);
    return SQLITE_OK;
}

const std::vector<const Row*>* scan(ScanScheduler& scheduler, const Table& table, const Access& access,
                                    sqlite3_value** values) {
    for (size_t i = 0; i < access.size(); ++i) {
        const size_t column = access[i].column;
        if (equates_text_with_number(table.schema, access[i], values[i]) &&
            table.source.owner.hazards.has(Hazard::UntypedInRow, table.source.name,
                                           table.schema[column].name))
            throw number_in_row_error(table.schema, column);
    }
    const TableReference& reference = table.source.reference;
    return scheduler.scan(reference, region_given(table.schema, reference.restriction, access, values));
}

int filter(sqlite3_vtab_cursor* base, int /*number*/, const char* access, int /*count*/,
           sqlite3_value** values) {
    Cursor& cursor = *static_cast<Cursor*>(base);
    Table& table = *static_cast<Table*>(base->pVtab);
    return guarded(table.source.owner, table.zErrMsg, [&] {
        const std::string_view text = access != nullptr ? access : "";
        cursor.rows =
            cursor.host_statement
                ? scan_for_host(*cursor.scheduler, *cursor.host_statement, table.source.reference,
                                table.schema, text, values)
                : scan(*cursor.scheduler, table, decode_access(text.substr(0, text.find(' '))), values);
        if (const RowOrder order = order_in_plan(text); !order.empty() && cursor.rows != nullptr) {
            cursor.sorted = sorted_by(order, *cursor.rows);
            cursor.rows = &cursor.sorted;
        }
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
    if (at_end(base) != 0) return SQLITE_OK;
    Table& table = *static_cast<Table*>(base->pVtab);
    const Row& row = *(*cursor.rows)[cursor.at];
    const auto index = static_cast<size_t>(position);
    if (!table.schema[index].is_detail) {
        set_sqlite_result(context, row[index]);
        return SQLITE_OK;
    }
    // SQLite reads a column only when it needs it, so only the pages of rows that have got this far are
    // fetched.
    return guarded(table.source.owner, table.zErrMsg, [&] {
        const Value* value = cursor.scheduler->detail(table.source.reference, row, index);
        if (value != nullptr) set_sqlite_result(context, *value);
        return value != nullptr ? SQLITE_OK : SQLITE_INTERRUPT;
    });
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
