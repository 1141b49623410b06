// Command-line parsing for formsql and formsql-testbed. These classes wrap CLI11, so that only one file has
// to compile its headers.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace formsql {

using NamedValues = std::vector<std::pair<std::string, std::string>>;

/// Declares a command's options. A name with no dashes is positional. Setters may throw a usage Error.
class Command {
public:
    using Setter = std::function<void(const std::string&)>;

    explicit Command(CLI::App& app) : app_(&app) {}

    /// Adds a subcommand. `chosen` is called if the command line names it.
    Command add_command(const std::string& name, const std::string& help,
                        const std::function<void()>& chosen = {});

    Command& option(const std::string& name, const std::string& type, const std::string& help,
                    const Setter& set);
    Command& option(const std::string& name, const std::string& type, const std::string& help,
                    std::string& value);
    Command& required(const std::string& name, const std::string& help, std::string& value);
    Command& flag(const std::string& name, const std::string& help, bool& value);

    /// Adds an option of the form NAME=VALUE that may be given many times.
    Command& pairs(const std::string& name, const std::string& type, const std::string& help,
                   NamedValues& values);

    Command& footer(const std::string& text);

private:
    CLI::App* app_;
};

/// The parser of a program's whole command line. Declare its options on root(), then call parse().
class Arguments {
public:
    Arguments(const std::string& program, const std::string& about);
    ~Arguments();

    Command root() { return Command(*app_); }
    std::string help() const;

    /// Parses the command line and calls the setters. Returns the text to print if it asks for help or the
    /// version. Throws a usage Error if it is wrong.
    std::optional<std::string> parse(int count, const char* const* arguments);

private:
    std::unique_ptr<CLI::App> app_;
};

}  // namespace formsql
