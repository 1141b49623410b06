#include "frontends/cli/terminal.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <csignal>

#include "base/system.hpp"
#include "base/text/strings.hpp"
#include "base/text/unicode.hpp"

namespace formsql {
namespace {

constexpr Duration kProgressDelay{300};
constexpr Duration kProgressInterval{100};

std::atomic<int> signal_caught = 0;
std::atomic<bool> progress_shown = false;

bool is_capable_terminal(int descriptor) {
    return isatty(descriptor) != 0 && process_variable("TERM") != "dumb";
}

void write_error_stream(const std::string& text) {
    std::fflush(stdout);
    std::fputs(((progress_shown.exchange(false) ? "\r\x1b[K" : "") + text).c_str(), stderr);
}

}  // namespace

bool input_is_terminal() {
    return isatty(STDIN_FILENO) != 0;
}

bool output_is_terminal() {
    static const bool is_terminal = isatty(STDOUT_FILENO) != 0;
    return is_terminal;
}

OutputOptions output_options() {
    if (!output_is_terminal()) return {};
    winsize size{};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    const bool allows_colour = process_variable("NO_COLOR").value_or("").empty();
    return {true, size.ws_col, is_capable_terminal(STDOUT_FILENO) && allows_colour};
}

void print(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size())
        throw local_error("cannot write the output: {}", errno_text());
}

void flush_output() {
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
        throw local_error("cannot write the output: {}", errno_text());
}

void mark_pastes(bool on) {
    if (is_capable_terminal(STDERR_FILENO)) write_error_stream(on ? "\x1b[?2004h" : "\x1b[?2004l");
}

void print_note(std::string_view message) {
    write_error_stream(printable(message, "\n") + "\n");
}

void print_warning(const std::string& message) {
    print_note("formsql: warning: " + message);
}

void print_error(std::string_view message) {
    print_note("formsql: " + std::string(message));
}

void catch_interrupts() {
    struct sigaction action {};
    action.sa_handler = [](int signal) {
        if (signal_caught.exchange(signal) != 0) _exit(128 + signal);
    };
    action.sa_flags = SA_RESTART;
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
}

void check_interrupt() {
    if (signal_caught != 0) throw Interrupted();
}

int caught_interrupt() {
    return signal_caught;
}

int take_interrupt() {
    return signal_caught.exchange(0);
}

Progress::~Progress() {
    if (progress_shown) write_error_stream("");
}

void Progress::show(const RequestBudget& budget) {
    static const bool wanted = is_capable_terminal(STDERR_FILENO);
    const Instant now = std::chrono::steady_clock::now();
    if (!wanted || now - start_ < kProgressDelay || now - last_ < kProgressInterval) return;
    last_ = now;
    const double seconds = std::chrono::duration<double>(now - start_).count();
    write_error_stream(fmt::format("working: {}, {}, {:.1f} s",
                                   counted(static_cast<size_t>(budget.requests), "request"),
                                   format_size(budget.bytes), seconds));
    progress_shown = true;
}

}  // namespace formsql
