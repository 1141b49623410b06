#include "mediator/execution/passes.hpp"

#include "base/sqlite/api.hpp"

#include "mediator/execution/sql_errors.hpp"

namespace formsql {
namespace {

constexpr int kStepsPerTick = 20'000;

// A pass that goes on from missing rows may never end, so it is stopped when it has long found nothing new.
constexpr int kMaxIdleTicks = 1000;
constexpr size_t kMaxMissesPerPass = 100'000;
constexpr size_t kMinMissesPerPass = 4;

// Each pass does all the work again, so a long chain of scans that depend on each other waits for each
// instead.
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

    /// `sink` is null in a rehearsal.
    int64_t run(const sql::Statement& statement, RowSink* sink) {
        std::vector<Cell> row(static_cast<size_t>(sqlite3_column_count(statement_)));
        int64_t rows = 0;
        int status = SQLITE_OK;
        for (is_dry_run_ = sink == nullptr; (status = sqlite3_step(statement_)) == SQLITE_ROW; ++rows) {
            if (sink == nullptr || !scheduler_.pass_is_complete()) continue;
            for (size_t i = 0; i < row.size(); ++i)
                row[i] = cell_of(sqlite3_column_value(statement_, static_cast<int>(i)));
            sink->add(row);
        }
        if (interruption_) std::rethrow_exception(interruption_);
        const std::exception_ptr failure = std::exchange(tables_.failure, nullptr);
        // What fails after a miss may do so for want of the missing rows.
        if (status == SQLITE_DONE || status == SQLITE_INTERRUPT || !scheduler_.pass_is_complete())
            return rows;
        if (failure) std::rethrow_exception(failure);
        throw sql_error(sqlite3_db_handle(statement_), statement, tables_.catalog(), false);
    }

private:
    /// Whether to go on.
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

/// A statement that may stop early asks for a few scans first, and twice as many each time that is not
/// enough.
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
    for (int passes = 0;; ++passes) {
        if (!prepared.is_repeatable || passes == kMaxPasses) scheduler.block();
        scheduler.limit_misses(batch);
        sink.begin(prepared.columns);
        const int64_t rows = Pass(prepared, tables).run(statement, &sink);
        if (scheduler.missed() >= batch) batch = std::min(kMaxMissesPerPass, 2 * batch);
        if (!scheduler.fetch_missed()) return rows;
    }
}

void dry_run(const Prepared& prepared, const sql::Statement& statement, SourceTables& tables) {
    tables.scheduler()->limit_misses(first_batch(prepared, statement));
    Pass(prepared, tables).run(statement, nullptr);
}

}  // namespace formsql
