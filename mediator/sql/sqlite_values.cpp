#include "mediator/sql/sqlite_values.hpp"

#include "base/sqlite/api.hpp"

#include <memory>

namespace formsql {
namespace {

Value text_of(sqlite3_value* value) {
    const auto* text = reinterpret_cast<const char*>(sqlite3_value_text(value));
    if (text == nullptr) throw std::bad_alloc();
    return std::string(text, static_cast<size_t>(sqlite3_value_bytes(value)));
}

}  // namespace

std::optional<Value> from_sqlite(sqlite3_value* value) {
    switch (sqlite3_value_type(value)) {
        case SQLITE_INTEGER: return static_cast<int64_t>(sqlite3_value_int64(value));
        case SQLITE_FLOAT: return sqlite3_value_double(value);
        case SQLITE_TEXT: return text_of(value);
        case SQLITE_NULL: return Value();
        default: return std::nullopt;
    }
}

std::optional<Value> with_affinity(sqlite3_value* value, Type type) {
    std::optional<Value> plain = from_sqlite(value);
    if (!plain || plain->is_null() || plain->is_number() == is_numeric(type)) return plain;
    const std::unique_ptr<sqlite3_value, void (*)(sqlite3_value*)> copy(sqlite3_value_dup(value),
                                                                        sqlite3_value_free);
    if (!copy) throw std::bad_alloc();
    if (!is_numeric(type)) return text_of(copy.get());
    sqlite3_value_numeric_type(copy.get());
    return from_sqlite(copy.get());
}

void set_sqlite_result(sqlite3_context* context, const Value& value) {
    if (value.is_text()) {
        // Given a length of -1, SQLite knows that the text ends in a zero byte, and does not copy it to add
        // one.
        const std::string& text = value.text();
        sqlite3_result_text(context, text.c_str(),
                            text.find('\0') == std::string::npos ? -1 : static_cast<int>(text.size()),
                            SQLITE_STATIC);
    } else if (value.is_integer()) {
        sqlite3_result_int64(context, value.integer());
    } else if (value.is_real()) {
        sqlite3_result_double(context, value.real());
    }
}

int bind_value(sqlite3_stmt* statement, int position, const Value& value) {
    if (value.is_text())
        return sqlite3_bind_text64(statement, position, value.text().data(), value.text().size(),
                                   SQLITE_TRANSIENT, SQLITE_UTF8);
    if (value.is_integer()) return sqlite3_bind_int64(statement, position, value.integer());
    return value.is_real() ? sqlite3_bind_double(statement, position, value.real())
                           : sqlite3_bind_null(statement, position);
}

}  // namespace formsql
