// The `formsql shell` command, which feeds a Shell from the line editor or from a script.
#include <csignal>

#include "base/version.hpp"
#include "frontends/cli/commands.hpp"
#include "frontends/shell/line_editor.hpp"
#include "frontends/shell/shell.hpp"

namespace formsql {
namespace {

/// The history entry for `text`. It is joined into one line, which is easier to edit, unless that would
/// change its meaning.
std::string history_entry(std::string_view text) {
    const std::string joined = replace_all(trimmed(text), "\n", " ");
    const sql::Tokens original = sql::tokenise(text);
    const sql::Tokens flat = sql::tokenise(joined);
    const auto same = [](const sql::Token& a, const sql::Token& b) { return a.text == b.text; };
    const bool keeps = std::equal(original.begin(), original.end(), flat.begin(), flat.end(), same) &&
                       joined.find("--") == std::string::npos;
    return keeps ? joined : std::string(trimmed(text));
}

void run_interactively(Shell& shell) {
    const Vocabulary vocabulary = shell.vocabulary();
    print_note(fmt::format("formsql {}, with {}. Type .help for help.", version(),
                           counted(vocabulary.tables.size(), "table")));
    LineEditor editor([&](std::string_view before, std::string_view after) {
        return complete(vocabulary, shell.pending() + std::string(before), after);
    });
    while (!shell.wants_to_quit()) {
        try {
            const std::optional<std::string> line =
                editor.read(shell.pending().empty() ? "formsql> " : "    ...> ");
            if (!line) return print_note("");
            const std::string entry = history_entry(shell.pending() + *line);
            shell.take(*line);
            if (shell.pending().empty() && !entry.empty()) editor.remember(entry);
        } catch (const Interrupted&) {
            if (caught_interrupt() != SIGINT) throw;
            take_interrupt();
            shell.drop_pending();
            print_note("");
        }
    }
}

}  // namespace

int shell_command(const Invocation& invocation) {
    Shell shell(invocation);
    if (input_is_terminal()) {
        catch_interrupts();
        run_interactively(shell);
        return 0;
    }
    const std::string script = read_script(invocation);
    catch_interrupts();
    for (const std::string_view line : split(script, '\n')) {
        if (!shell.wants_to_quit()) shell.take(std::string(line) + "\n");
    }
    shell.finish();
    return shell.exit_code();
}

}  // namespace formsql
