#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "frontends/shell/completion.hpp"

namespace formsql {

/// Reads lines from a terminal, with libedit's editing, history and completion.
class LineEditor {
public:
    /// Gets the line on both sides of the cursor.
    using Complete = std::function<Completion(std::string_view before, std::string_view after)>;

    explicit LineEditor(Complete complete);
    ~LineEditor();

    /// With its line end. Nothing at Ctrl-D; throws Interrupted at Ctrl-C.
    std::optional<std::string> read(const std::string& prompt);

    /// Adds to the history, which lasts in a file under $XDG_STATE_HOME.
    void remember(const std::string& entry);

private:
    struct Editing;
    std::unique_ptr<Editing> editing_;
};

}  // namespace formsql
