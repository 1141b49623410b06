#include "mediator/execution/passes.hpp"

#include "base/sqlite/api.hpp"

#include "mediator/execution/sql_errors.hpp"

namespace formsql {
namespace {

constexpr int kStepsPerTick = 20'000;

// A pass that continues without some rows may never end, so it is stopped after this many calls of the
// progress handler with no new miss.
constexpr int kMaxIdleTicks = 1000;
constexpr size_t kMaxMissesPerPass = 100'000;
constexpr size_t kMinMissesPerPass = 4;

// Each pass repeats all the work. After this many, scans block until their rows are fetched, so that a long
// chain of dependent scans does not take one pass for each.
constexpr int kMaxPasses = 64;

Cell cell_of(sqlite3_value* value) {
    switch (sqlite3_value_type(value)) {
        case SQLITE_NULL: return {};
        case SQLITE_INTEGER: return {.kind = Cell::Kind::Integer, .integer = sqlite3_value_int64(value)};
        case SQLITE_FLOAT: return {.kind = Cell::Kind::Real, .real = sqlite3_value_double(value)};
        default: break;
    }
    const Cell::Kind kind = sqlite3_value_type(value) == SQLITE_TEXT ? Cell::Kind::Text : Cell::Kind::Blob;
    const auto* bytes = static_cast<const char*>(sqlite3_value_blob(value));
    return {.kind = kind, .bytes = {bytes, static_cast<size_t>(sqlite3_value_bytes(value))}};
}

class Pass {
public:
    Pass(const Prepared& prepared, SourceTables& tables)
        : statement_(prepared.statement.get()), tables_(tables), scheduler_(*tables.scheduler()) {
        sqlite3_progress_handler(
            sqlite3_db_handle(statement_), kStepsPerTick,
            [](void* pass) { return static_cast<Pass*>(pass)->tick() ? 0 : 1; }, this);
    }
    Pass(const Pass&) = delete;
    Pass& operator=(const Pass&) = delete;

    ~Pass() {
        sqlite3_progress_handler(sqlite3_db_handle(statement_), 0, nullptr, nullptr);
        sqlite3_reset(statement_);
    }

    /// Returns the number of rows. `sink` is null in a dry run.
    int64_t run(const sql::Statement& statement, RowSink* sink) {
        std::vector<Cell> row(static_cast<size_t>(sqlite3_column_count(statement_)));
        int64_t rows = 0;
        is_dry_run_ = sink == nullptr;
        int status = sqlite3_step(statement_);
        for (; status == SQLITE_ROW; status = sqlite3_step(statement_)) {
            ++rows;
            if (sink == nullptr || !scheduler_.pass_is_complete()) continue;
            for (size_t i = 0; i < row.size(); ++i)
                row[i] = cell_of(sqlite3_column_value(statement_, static_cast<int>(i)));
            sink->add(row);
        }
        if (interruption_) std::rethrow_exception(interruption_);
        const std::exception_ptr failure = tables_.failure;
        tables_.failure = nullptr;
        // An error after a miss may be caused by the missing rows, so it is ignored.
        if (status == SQLITE_DONE || status == SQLITE_INTERRUPT || !scheduler_.pass_is_complete())
            return rows;
        if (failure) std::rethrow_exception(failure);
        throw sql_error(sqlite3_db_handle(statement_), statement, tables_.catalog(), false);
    }

private:
    /// SQLite's progress handler. Returns whether the pass should continue.
    bool tick() noexcept {
        try {
            if (const RequestBudget& budget = scheduler_.context().budget; budget.watch) budget.watch(budget);
        } catch (...) {
            interruption_ = std::current_exception();
            return false;
        }
        idle_ticks_ = missed_ == scheduler_.missed() ? idle_ticks_ + 1 : 0;
        missed_ = scheduler_.missed();
        return (scheduler_.pass_is_complete() && !is_dry_run_) || idle_ticks_ < kMaxIdleTicks;
    }

    sqlite3_stmt* statement_;
    SourceTables& tables_;
    ScanScheduler& scheduler_;
    bool is_dry_run_ = false;
    std::exception_ptr interruption_;
    size_t missed_ = 0;
    int idle_ticks_ = 0;
};

bool has_word_limit(const sql::Statement& statement) {
    return std::any_of(statement.tokens.begin(), statement.tokens.end(),
                       [](const sql::Token& token) { return token.is("limit"); });
}

/// The number of scans that the first pass may miss. It is small for a statement that may stop early, and
/// run_passes() doubles it each time that it is not enough.
size_t first_batch(const Prepared& prepared, const sql::Statement& statement) {
    if (prepared.stops_after != kUnlimited)
        return std::max(kMinMissesPerPass, static_cast<size_t>(prepared.stops_after));
    const bool is_recursive = statement.tokens.size() > 1 && statement.tokens[1].is("recursive");
    return is_recursive && has_word_limit(statement) ? 4 * kMinMissesPerPass : kMaxMissesPerPass;
}

}  // namespace

int64_t run_passes(const Prepared& prepared, const sql::Statement& statement, SourceTables& tables,
                   RowSink& sink) {
    ScanScheduler& scheduler = *tables.scheduler();
    size_t batch = first_batch(prepared, statement);
    // Any LIMIT may stop the reading of detail pages, also one after an ORDER BY or in a subquery.
    size_t pages = has_word_limit(statement) ? kMinMissesPerPass : kMaxMissesPerPass;
    for (int passes = 0;; ++passes) {
        if (!prepared.is_repeatable || passes == kMaxPasses) scheduler.make_blocking();
        scheduler.limit_misses(batch);
        scheduler.limit_missed_pages(pages);
        sink.begin(prepared.columns);
        const int64_t rows = Pass(prepared, tables).run(statement, &sink);
        if (scheduler.missed() >= batch) batch = std::min(kMaxMissesPerPass, 2 * batch);
        if (scheduler.missed_pages() >= pages) pages = std::min(kMaxMissesPerPass, 2 * pages);
        if (!scheduler.fetch_missed()) return rows;
    }
}

void dry_run(const Prepared& prepared, const sql::Statement& statement, SourceTables& tables) {
    tables.scheduler()->limit_misses(first_batch(prepared, statement));
    Pass(prepared, tables).run(statement, nullptr);
}

}  // namespace formsql
