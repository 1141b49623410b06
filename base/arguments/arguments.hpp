#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

// Command lines, for both programs. It keeps CLI11's headers in one file.

namespace formsql {

using NamedValues = std::vector<std::pair<std::string, std::string>>;

/// Declares a command's options. A name with no dashes is positional. Setters may throw a usage Error.
class Command {
public:
    using Setter = std::function<void(const std::string&)>;

    explicit Command(CLI::App& app) : app_(&app) {}

    /// `chosen` is called if the command line names it.
    Command add_command(const std::string& name, const std::string& help,
                        const std::function<void()>& chosen = {});

    Command& option(const std::string& name, const std::string& type, const std::string& help,
                    const Setter& set);
    Command& option(const std::string& name, const std::string& type, const std::string& help,
                    std::string& value);
    Command& required(const std::string& name, const std::string& help, std::string& value);
    Command& flag(const std::string& name, const std::string& help, bool& value);

    /// An option of the form NAME=VALUE that may be given many times.
    Command& pairs(const std::string& name, const std::string& type, const std::string& help,
                   NamedValues& values);

    Command& footer(const std::string& text);

private:
    CLI::App* app_;
};

class Arguments {
public:
    Arguments(const std::string& program, const std::string& about);
    ~Arguments();

    Command root() { return Command(*app_); }
    std::string help() const;

    /// Returns the text to print if the command line asks for help or the version. Throws a usage Error.
    std::optional<std::string> parse(int count, const char* const* arguments);

private:
    std::unique_ptr<CLI::App> app_;
};

}  // namespace formsql
