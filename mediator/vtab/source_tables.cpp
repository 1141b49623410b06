#include "mediator/vtab/source_tables.hpp"

#include "mediator/vtab/module.hpp"

namespace formsql {
namespace {

constexpr int kFirstNumber = 1000;  // It is above the index numbers of SQLite's built-in virtual tables.

}  // namespace

SourceTables::SourceTables(sqlite3* connection, Catalog& catalog, SchedulerFinder find_scheduler,
                           const std::shared_ptr<void>& kept_by_connection)
    : connection_(connection),
      catalog_(catalog),
      find_scheduler_(std::move(find_scheduler)),
      kept_by_connection_(kept_by_connection) {
    for (const std::string& name : catalog.names()) table(name, 0);
}

SourceTable& SourceTables::table(const std::string& source, size_t copy) {
    auto found = tables_.find({source, copy});
    if (found == tables_.end()) {
        // A source is named after its file, so a name with a slash cannot clash with one.
        const std::string name = copy == 0 ? source : fmt::format("{}/{}", source, copy + 1);
        found =
            tables_
                .emplace(std::pair(source, copy),
                         SourceTable{*this, name, kFirstNumber + static_cast<int>(tables_.size()), {source}})
                .first;
        register_module(connection_, found->second, kept_by_connection_.lock());
    }
    return found->second;
}

const SourceTable* SourceTables::find_by_number(int number) const {
    const auto found = std::find_if(tables_.begin(), tables_.end(),
                                    [&](const auto& entry) { return entry.second.number == number; });
    return found != tables_.end() ? &found->second : nullptr;
}

SchemaFinder SourceTables::schemas() const {
    return [this](const std::string& name) {
        return catalog_.has(name) ? &catalog_.wrapper(name).schema() : nullptr;
    };
}

void SourceTables::reset() {
    for (auto& [key, source_table] : tables_) {
        source_table.reference.restriction = {};
        source_table.refusal.reset();
        source_table.accepted = false;
        source_table.details_read.clear();
    }
    failure = nullptr;
    permissive = false;
    hazards = {};
    has_collations = false;
}

std::optional<Error> SourceTables::refusal() const {
    std::optional<Error> found;
    for (const auto& [key, source_table] : tables_) {
        if (source_table.refusal && (!found || !source_table.accepted)) found = source_table.refusal;
    }
    return found;
}

}  // namespace formsql
