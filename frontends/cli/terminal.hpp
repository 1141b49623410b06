#pragma once

#include "frontends/output/writer.hpp"
#include "web/client/channel.hpp"
#include "web/client/request_budget.hpp"

// Standard output is for rows, and standard error for all else. Text from sites may be in either.

namespace formsql {

bool input_is_terminal();
bool output_is_terminal();
OutputOptions output_options();

/// Throws a local Error if the output cannot be written.
void print(std::string_view text);
void flush_output();

/// While on, a terminal marks the start and the end of what is pasted.
void mark_pastes(bool on);

/// These write a line to standard error, with no control characters.
void print_note(std::string_view message);
void print_warning(const std::string& message);
void print_error(std::string_view message);

/// Thrown by check_interrupt().
struct Interrupted : std::exception {
    const char* what() const noexcept override { return "interrupted"; }
};

/// From now on, Ctrl-C and SIGTERM only make check_interrupt() throw. A second one ends the process.
void catch_interrupts();
void check_interrupt();

/// The signal caught, or 0. Taking it forgets it.
int caught_interrupt();
int take_interrupt();

/// A line on a terminal that counts requests while a statement takes long.
class Progress {
public:
    Progress() = default;
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    void show(const RequestBudget& budget);

private:
    Instant start_ = std::chrono::steady_clock::now();
    Instant last_ = start_;
};

}  // namespace formsql
