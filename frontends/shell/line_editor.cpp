#include "frontends/shell/line_editor.hpp"

#include <histedit.h>
#include <langinfo.h>

#include <clocale>
#include <filesystem>

#include "base/text/strings.hpp"
#include "frontends/cli/terminal.hpp"
#include "wrappers/config/environment.hpp"

namespace formsql {
namespace {

constexpr int kHistoryEntries = 1000;
constexpr size_t kMaxChoicesShown = 100;

/// The path of the history file; empty if the environment names no folder for it.
std::string history_file() {
    std::string base = process_variable("XDG_STATE_HOME").value_or("");
    if (const auto home = process_variable("HOME"); home && !base.starts_with('/'))
        base = *home + "/.local/state";
    if (!base.starts_with('/')) return "";
    std::error_code ignored;
    std::filesystem::create_directories(base + "/formsql", ignored);
    return base + "/formsql/history";
}

/// Selects a UTF-8 locale. SQL is always UTF-8, and libedit drops the bytes that its locale cannot decode.
void use_utf8() {
    // NOLINTBEGIN(concurrency-mt-unsafe): No other thread of the shell uses the locale.
    std::setlocale(LC_CTYPE, "");
    if (std::string_view(nl_langinfo(CODESET)) != "UTF-8") std::setlocale(LC_CTYPE, "C.UTF-8");
    // NOLINTEND(concurrency-mt-unsafe)
}

void show_choices(std::vector<std::string> choices) {
    if (choices.size() > kMaxChoicesShown) {
        choices[kMaxChoicesShown] = fmt::format("and {} more", choices.size() - kMaxChoicesShown);
        choices.resize(kMaxChoicesShown + 1);
    }
    const size_t width = output_options().width;
    std::string text = "\n";
    size_t used = 0;
    for (const std::string& choice : choices) {
        const size_t size = choice.size() + 2;  // The size in bytes is an upper bound on the width.
        if (used > 0 && width > 0 && used + size > width) {
            text += '\n';
            used = 0;
        }
        text += choice + "  ";
        used += size;
    }
    print_note(text);
}

}  // namespace

struct LineEditor::Editing {
    Complete complete;
    std::string prompt = {};
    bool is_pasting = false;
    std::string file = history_file();
    std::unique_ptr<History, void (*)(History*)> entries{history_init(), history_end};
    std::unique_ptr<EditLine, void (*)(EditLine*)> editor{el_init("formsql", stdin, stderr, stderr), el_end};

    static Editing& of(EditLine* editor) {
        void* data = nullptr;
        el_get(editor, EL_CLIENTDATA, &data);
        return *static_cast<Editing*>(data);
    }

    static char* give_prompt(EditLine* editor) { return of(editor).prompt.data(); }

    template <bool starts>
    static unsigned char on_paste(EditLine* editor, int /*key*/) noexcept {
        of(editor).is_pasting = starts;
        return CC_NORM;
    }

    static unsigned char on_tab(EditLine* editor, int /*key*/) noexcept {
        if (of(editor).is_pasting) return el_insertstr(editor, "\t") == 0 ? CC_REFRESH : CC_ERROR;
        const LineInfo& line = *el_line(editor);
        const std::string before(line.buffer, line.cursor);
        const Completion completion = of(editor).complete(before, std::string(line.cursor, line.lastchar));
        const std::string start = completion.common_start();
        if (completion.choices.empty()) return CC_ERROR;
        if (completion.choices.size() > 1 && start.size() <= completion.typed) {
            show_choices(completion.choices);
            return CC_REDISPLAY;
        }
        const std::string typed = before.substr(before.size() - completion.typed);
        el_deletestr(editor, static_cast<int>(std::mbstowcs(nullptr, typed.c_str(), 0)));
        const bool is_command = completion.choices.size() == 1 && start.starts_with('.');
        el_insertstr(editor, (is_command ? start + " " : start).c_str());
        return CC_REFRESH;
    }

    template <class Argument>
    void tell_history(int operation, Argument argument) const {
        HistEvent event{};
        history(entries.get(), &event, operation, argument);
    }

    /// Reloads the history file, to which another shell may have added.
    void load_history() const {
        if (std::error_code ignored; !std::filesystem::exists(file, ignored)) return;
        tell_history(H_CLEAR, 0);
        tell_history(H_LOAD, file.c_str());
    }
};

LineEditor::LineEditor(Complete complete) {
    use_utf8();
    editing_.reset(new Editing{std::move(complete)});
    EditLine* editor = editing_->editor.get();
    if (editor == nullptr || !editing_->entries) throw local_error("cannot set up the terminal");
    editing_->tell_history(H_SETSIZE, kHistoryEntries);
    editing_->tell_history(H_SETUNIQUE, 1);
    editing_->load_history();
    el_set(editor, EL_CLIENTDATA, editing_.get());
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_SIGNAL, 1);
    el_set(editor, EL_PROMPT, Editing::give_prompt);
    el_set(editor, EL_HIST, history, editing_->entries.get());
    // Given narrow names, libedit would copy them and never free the copies.
    el_wset(editor, EL_ADDFN, L"complete", L"Complete a name", Editing::on_tab);
    el_wset(editor, EL_ADDFN, L"begin-paste", L"Take tabs as text", Editing::on_paste<true>);
    el_wset(editor, EL_ADDFN, L"end-paste", L"Take tabs as keys", Editing::on_paste<false>);
    for (const auto& [key, action] : {std::pair{"^I", "complete"},
                                      {"^R", "em-inc-search-prev"},
                                      {"^W", "ed-delete-prev-word"},
                                      {"\\e[200~", "begin-paste"},
                                      {"\\e[201~", "end-paste"},
                                      {"\\e[1;5D", "ed-prev-word"},
                                      {"\\e[1;5C", "em-next-word"},
                                      {"\\e[3~", "ed-delete-next-char"},
                                      {"\\e[1~", "ed-move-to-beg"},
                                      {"\\e[4~", "ed-move-to-end"}})
        el_set(editor, EL_BIND, key, action, nullptr);
    el_source(editor, nullptr);  // This reads the user's ~/.editrc.
}

LineEditor::~LineEditor() = default;

std::optional<std::string> LineEditor::read(const std::string& prompt) {
    editing_->prompt = prompt;
    el_resize(editing_->editor.get());
    int length = 0;
    mark_pastes(true);
    const char* line = el_gets(editing_->editor.get(), &length);
    mark_pastes(false);
    // The terminal has dropped the rest of the paste.
    if (caught_interrupt() != 0) editing_->is_pasting = false;
    check_interrupt();
    return line != nullptr && length > 0 ? std::optional<std::string>(line) : std::nullopt;
}

void LineEditor::remember(const std::string& entry) {
    editing_->load_history();
    editing_->tell_history(H_ENTER, entry.c_str());
    editing_->tell_history(H_SAVE, editing_->file.c_str());
}

}  // namespace formsql
