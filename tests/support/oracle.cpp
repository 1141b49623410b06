#include "tests/support/oracle.hpp"

#include <sqlite3.h>

#include "base/text/strings.hpp"
#include "mediator/sql/sqlite_values.hpp"
#include "testbed/sites/data.hpp"

namespace formsql {

Oracle::Oracle() {
    for (const Dataset* data : {&flights(), &hotels(), &weather()}) {
        std::vector<std::string> columns;
        for (size_t i = 0; i < data->columns.size(); ++i) {
            columns.push_back(
                data->columns[i] + " " +
                std::string(type_name(data->types[i] == Type::Date ? Type::Text : data->types[i])));
        }
        std::vector<std::string> tuples;
        for (const Row& row : data->rows) {
            std::vector<std::string> values;
            for (const Value& value : row) values.push_back(value.to_sql());
            tuples.push_back("(" + join(values, ",") + ")");
        }
        database_.script(fmt::format("CREATE TABLE {0}({1}); INSERT INTO {0} VALUES {2}", data->name,
                                     join(columns, ","), join(tuples, ",")));
    }
}

std::vector<Row> rows_from(const Database& database, const std::string& statement) {
    sqlite3_stmt* raw = nullptr;
    if (sqlite3_prepare_v2(database.handle(), statement.c_str(), -1, &raw, nullptr) != SQLITE_OK)
        throw database.failure();
    const SqliteStatement owner(raw);
    std::vector<Row> all;
    for (int status = 0; (status = sqlite3_step(raw)) != SQLITE_DONE;) {
        if (status != SQLITE_ROW) throw database.failure();
        Row& row = all.emplace_back();
        for (int i = 0; i < sqlite3_column_count(raw); ++i)
            row.push_back(from_sqlite(sqlite3_column_value(raw, i)).value_or("blob"));
    }
    return all;
}

}  // namespace formsql
