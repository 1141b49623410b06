#include "base/arguments/arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "base/error.hpp"
#include "base/text/suggestion.hpp"
#include "base/version.hpp"

namespace formsql {
namespace {

constexpr size_t kHelpColumn = 28;

/// The error for an argument that was not understood. It suggests the nearest command or option.
Error unknown_argument(const CLI::App& app) {
    const std::string given = app.remaining(true).empty() ? "" : app.remaining(true).front();
    const CLI::App* command = &app;
    while (!command->get_subcommands().empty()) command = command->get_subcommands().front();
    std::vector<std::string> known;
    if (given.starts_with('-')) {
        for (const CLI::Option* option :
             command->get_options([](const CLI::Option* candidate) { return candidate->nonpositional(); }))
            known.push_back(option->get_name());
        return usage_error("unknown option '{}'{}", given,
                           command == &app ? "; options follow the command" : suggestion(given, known));
    }
    for (const CLI::App* subcommand : command->get_subcommands([](const CLI::App* /*any*/) { return true; }))
        known.push_back(subcommand->get_name());
    if (known.empty())
        return usage_error("one argument too many: '{}'; put text with spaces in quotes", given);
    return usage_error("unknown command '{}'{}", given, suggestion(given, known));
}

}  // namespace

Command Command::add_command(const std::string& name, const std::string& help,
                             const std::function<void()>& chosen) {
    CLI::App& command = *app_->add_subcommand(name, help);
    command.footer("");
    if (chosen) command.callback(chosen);
    return Command(command);
}

Command& Command::option(const std::string& name, const std::string& type, const std::string& help,
                         const Setter& set) {
    app_->add_option_function<std::string>(name, set, help)->type_name(type)->take_last();
    return *this;
}

Command& Command::option(const std::string& name, const std::string& type, const std::string& help,
                         std::string& value) {
    return option(name, type, help, [&value](const std::string& given) { value = given; });
}

Command& Command::required(const std::string& name, const std::string& help, std::string& value) {
    option(name, "", help, value);
    app_->get_option(name)->required();
    return *this;
}

Command& Command::flag(const std::string& name, const std::string& help, bool& value) {
    app_->add_flag_callback(
        name, [&value] { value = true; }, help);
    return *this;
}

Command& Command::pairs(const std::string& name, const std::string& type, const std::string& help,
                        NamedValues& values) {
    app_->add_option(name, help)
        ->type_name(type)
        ->take_all()
        ->each([&values, name, type](const std::string& given) {
            const size_t equals = given.find('=');
            if (equals == 0 || equals == std::string::npos)
                throw usage_error("{} takes {}, and not '{}'", name, type, given);
            values.emplace_back(given.substr(0, equals), given.substr(equals + 1));
        });
    return *this;
}

Command& Command::footer(const std::string& text) {
    app_->footer(text);
    return *this;
}

Arguments::Arguments(const std::string& program, const std::string& about)
    : app_(std::make_unique<CLI::App>(about, program)) {
    app_->get_formatter()->column_width(kHelpColumn);
    app_->get_formatter()->label("SUBCOMMAND", "COMMAND");
    app_->group("Commands");
    app_->require_subcommand(0, 1);
    app_->set_version_flag("--version", program + " " + std::string(version()));
}

Arguments::~Arguments() = default;

std::string Arguments::help() const {
    return app_->help();
}

std::optional<std::string> Arguments::parse(int count, const char* const* arguments) {
    try {
        app_->parse(count, arguments);
    } catch (const CLI::CallForVersion& request) {
        return request.what() + std::string("\n");
    } catch (const CLI::Success&) {
        return help();
    } catch (const CLI::ExtrasError&) {
        throw unknown_argument(*app_);
    } catch (const CLI::ParseError& error) {
        throw usage_error("{}; see --help", error.what());
    }
    return std::nullopt;
}

}  // namespace formsql
