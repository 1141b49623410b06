// Invocation, the parsed command line of `formsql`: the command to run and the values of all options.
#pragma once

#include "authoring/learn/learn.hpp"
#include "cache/knowledge/induction.hpp"
#include "frontends/server/service.hpp"

namespace formsql {

struct AddOptions {
    std::string kind;  ///< If empty, the kinds are listed.
    std::string url;
    std::string prefix;
    bool replace = false;
};

struct Invocation : EngineOptions {
    int (*command)(const Invocation&) = nullptr;  ///< The command to run, which returns the exit code.

    std::optional<std::string> sql;
    std::string sql_file;
    std::string format;  ///< If empty, the format is table on a terminal, and CSV otherwise.
    bool spreadsheet = false;
    bool summary = false;
    bool trace = false;
    std::string stats_file;

    std::string source;
    std::optional<std::string> where;
    InductionOptions induction;
    bool guess = false;
    AddOptions adding;
    LearnOptions learning;  ///< The `check` command takes its examples from here too.
    Duration every = std::chrono::minutes(5);
    ServeOptions serving;
};

/// Parses `argv`. For --help and --version, it prints the text and leaves `command` null. Throws a usage
/// Error.
Invocation read_command_line(int count, const char* const* arguments);

}  // namespace formsql
