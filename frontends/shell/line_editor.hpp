// LineEditor, which reads lines from a terminal with libedit's editing, history and completion.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "frontends/shell/completion.hpp"

namespace formsql {

class LineEditor {
public:
    /// The completion callback, which receives the line's text on either side of the cursor.
    using Complete = std::function<Completion(std::string_view before, std::string_view after)>;

    explicit LineEditor(Complete complete);
    ~LineEditor();

    /// Reads a line, including its line end. Returns nothing at Ctrl-D, and throws Interrupted at Ctrl-C.
    std::optional<std::string> read(const std::string& prompt);

    /// Adds an entry to the history, which is saved in a file under $XDG_STATE_HOME.
    void remember(const std::string& entry);

private:
    struct Editing;
    std::unique_ptr<Editing> editing_;
};

}  // namespace formsql
