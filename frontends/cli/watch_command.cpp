// The `formsql watch` command, which repeats a statement and prints the rows that were added or removed.
#include <thread>

#include "frontends/cli/commands.hpp"
#include "frontends/cli/statement_runner.hpp"

namespace formsql {
namespace {

constexpr Duration kInterruptCheckInterval{50};

struct RowOrder {
    bool operator()(const Row& a, const Row& b) const {
        return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
    }
};

/// Appends to `changes`, in order and marked with `change`, the rows that `rows` has more often than
/// `others`.
void add_changes(const char* change, const std::vector<Row>& rows, const std::vector<Row>& others,
                 std::vector<Row>& changes) {
    std::multiset<Row, RowOrder> left(others.begin(), others.end());
    for (const Row& row : rows) {
        if (!left.extract(row).empty()) continue;
        Row& marked = changes.emplace_back(Row{change});
        marked.insert(marked.end(), row.begin(), row.end());
    }
}

class Watcher {
public:
    Watcher(const Invocation& invocation, StatementRunner& runner)
        : runner_(runner), writer_(writer_for(invocation, invocation.format)) {}

    /// Runs the statement and prints the changes. If a site fails, it warns, and does not report the rows as
    /// removed.
    void poll(const sql::Statement& statement) {
        RowCollector answer;
        try {
            runner_.run(statement, answer);
        } catch (const Error& error) {
            if (error.kind() != ErrorKind::Source) throw;
            print_warning(error.what());
            return;
        }
        std::vector<Row> changes;
        add_changes("removed", known_, answer.rows, changes);
        add_changes("added", answer.rows, known_, changes);
        known_ = std::move(answer.rows);
        if (changes.empty()) return;
        answer.columns.insert(answer.columns.begin(), "change");
        print_rows(*writer_, answer.columns, changes);
        writer_->continue_stream();
        flush_output();
    }

private:
    StatementRunner& runner_;
    std::unique_ptr<Writer> writer_;
    std::vector<Row> known_;
};

}  // namespace

int watch_command(const Invocation& invocation) {
    if (invocation.every.count() == 0) throw usage_error("--every must be more than zero");
    if (invocation.query_options.partial)
        throw usage_error("watch cannot take --partial, since rows that it missed would seem to be removed");
    StatementRunner runner(invocation);
    runner.options().max_age = invocation.every;
    const std::string script = read_script(invocation);
    const sql::Statement statement = sql::only_statement(script);
    Watcher watcher(invocation, runner);
    catch_interrupts();
    try {
        while (true) {
            watcher.poll(statement);
            // The interval starts after the poll, so that everything just fetched is too old for the next
            // one.
            for (const Instant next = std::chrono::steady_clock::now() + invocation.every;
                 std::chrono::steady_clock::now() < next; check_interrupt()) {
                std::this_thread::sleep_until(
                    std::min(next, std::chrono::steady_clock::now() + kInterruptCheckInterval));
            }
        }
    } catch (const Interrupted&) {
        return 0;
    }
}

}  // namespace formsql
