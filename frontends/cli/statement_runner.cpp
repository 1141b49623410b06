#include "frontends/cli/statement_runner.hpp"

#include "base/text/unicode.hpp"

#include "base/system.hpp"
#include "base/text/charset.hpp"
#include "base/text/files.hpp"

namespace formsql {
namespace {

std::string format_or_default(const std::string& format) {
    if (!format.empty()) return format;
    return output_is_terminal() ? "table" : "csv";
}

}  // namespace

std::string read_script(const Invocation& invocation) {
    if (invocation.sql && *invocation.sql != "-") return decode_text(*invocation.sql).text;
    const bool is_in_a_file = !invocation.sql_file.empty() && invocation.sql_file != "-";
    if (!is_in_a_file && input_is_terminal()) print_note("Reading statements until Ctrl-D.");
    const std::string script = is_in_a_file ? read_text_file(invocation.sql_file, print_warning)
                                            : read_text(stdin, "standard input", print_warning);
    // A CR counts as a line end only in a script with no LF, since it may be part of a quoted string.
    return script.find('\n') == std::string::npos ? with_unix_newlines(script) : script;
}

std::unique_ptr<Writer> writer_for(const Invocation& invocation, const std::string& format) {
    OutputOptions options = output_options();
    options.spreadsheet = invocation.spreadsheet;
    return make_writer(format_or_default(format), options);
}

void print_rows(Writer& writer, const std::vector<std::string>& columns, const std::vector<Row>& rows) {
    writer.begin(columns);
    for (const Row& row : rows) {
        std::vector<Cell> cells;
        cells.reserve(row.size());
        for (const Value& value : row) cells.push_back(Cell::of(value));
        writer.add(cells);
    }
    print(writer.finish());
}

StatementRunner::StatementRunner(const Invocation& invocation)
    : invocation_(invocation),
      format_(format_or_default(invocation.format)),
      writer_(writer_for(invocation, format_)),
      summary_(invocation.summary || output_is_terminal()),
      mediator_(invocation.mediator),
      session_(mediator_),
      statement_options_{.query = invocation.query_options, .warn = print_warning} {
    for (const auto& [name, file] : invocation.attachments)
        session_.attach(name, file, print_warning, invocation.charset);
    if (invocation.stats_file.empty()) return;
    stats_file_.reset(std::fopen(invocation.stats_file.c_str(), "a"));
    if (!stats_file_) throw local_error("cannot write {}: {}", invocation.stats_file, errno_text());
}

void StatementRunner::set_format(const std::string& format) {
    writer_ = writer_for(invocation_, format);
    format_ = format_or_default(format);
}

Stats StatementRunner::run(const sql::Statement& statement, RowSink& sink) {
    check_interrupt();
    Progress progress;
    statement_options_.watch = [&progress](const RequestBudget& budget) {
        check_interrupt();
        flush_output();  // Earlier answers need not wait for this one.
        progress.show(budget);
    };
    Stats stats = session_.run(statement, statement_options_, sink);
    if (stats_file_ && (std::fputs((stats.to_json() + "\n").c_str(), stats_file_.get()) < 0 ||
                        std::fflush(stats_file_.get()) != 0)) {
        throw local_error("cannot write {}: {}", invocation_.stats_file, errno_text());
    }
    return stats;
}

Stats StatementRunner::run_and_print(const sql::Statement& statement) {
    if (output_is_terminal()) set_format(format_);  // The window may have been resized.
    const Stats stats = run(statement, *writer_);
    if (printed_ && (format_ == "markdown" || (format_ == "table" && !summary_))) print("\n");
    printed_ = true;
    print(writer_->finish());
    if (stats.incomplete) print_warning("the answer may be incomplete");
    if (summary_) print_note(stats.summary());
    return stats;
}

void StatementRunner::explain(const sql::Statement& statement) {
    statement_options_.watch = [](const RequestBudget& /*budget*/) { check_interrupt(); };
    const Explanation explanation = session_.explain(statement, statement_options_);
    const char* separator = printed_ ? "\n" : "";
    printed_ = true;
    print(separator + printable(explanation.text, "\n"));
}

}  // namespace formsql
