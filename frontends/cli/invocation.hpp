#pragma once

#include "cache/knowledge/induction.hpp"
#include "frontends/server/service.hpp"
#include "wrappers/learn/learn.hpp"

namespace formsql {

/// All that a command line can say.
struct Invocation : EngineOptions {
    int (*command)(const Invocation&) = nullptr;  ///< returns the exit code

    std::optional<std::string> sql;
    std::string sql_file;
    std::string format;  ///< empty: by where the output goes
    bool spreadsheet = false;
    bool summary = false;
    std::string stats_file;

    std::string source;
    std::optional<std::string> where;
    InductionOptions induction;
    bool guess = false;
    LearnOptions learning;  ///< `check` takes its examples from here too
    Duration every = std::chrono::minutes(5);
    ServeOptions serving;
};

/// What `argv` asks for. For --help and --version, it prints and gives no command. Throws a usage Error.
Invocation read_command_line(int count, const char* const* arguments);

}  // namespace formsql
