// The command line's use of the terminal: printing, interrupts and the progress line. Standard output is for
// results, and standard error for everything else. Either may carry text from sites.
#pragma once

#include "frontends/output/writer.hpp"
#include "web/client/channel.hpp"
#include "web/client/request_budget.hpp"

namespace formsql {

bool input_is_terminal();
bool output_is_terminal();
OutputOptions output_options();

/// Throws a local Error if the output cannot be written.
void print(std::string_view text);
void flush_output();

/// Turns bracketed paste mode on or off. In it, the terminal marks the start and the end of pasted text.
void mark_pastes(bool on);

/// These write a line to standard error, with no control characters.
void print_note(std::string_view message);
void print_warning(const std::string& message);
void print_error(std::string_view message);

/// Thrown by check_interrupt().
struct Interrupted : std::exception {
    const char* what() const noexcept override { return "interrupted"; }
};

/// After this call, Ctrl-C and SIGTERM only make check_interrupt() throw. A second signal ends the process.
void catch_interrupts();
void check_interrupt();

/// Both return the signal that was caught, or 0. take_interrupt() also clears it.
int caught_interrupt();
int take_interrupt();

/// A status line on the terminal that counts the requests of a slow statement.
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
