// The commands that work on source descriptions: learn, check, sources and rules.
#include "authoring/check/check.hpp"
#include "base/text/unicode.hpp"
#include "frontends/cli/commands.hpp"
#include "frontends/cli/statement_runner.hpp"
#include "mediator/catalog/overview.hpp"
#include "mediator/catalog/rule_writer.hpp"

namespace formsql {
namespace {

std::function<void(const RequestBudget&)> watch_with_progress(Progress& progress) {
    catch_interrupts();
    return [&progress](const RequestBudget& budget) {
        check_interrupt();
        progress.show(budget);
    };
}

/// Checks one source against its site, prints the verdicts, and returns the exit code.
int check_source(Catalog& catalog, const std::string& name, const NamedValues& examples) {
    constexpr std::array kWords{"ok", "untried", "FAILS"};
    std::vector<Verdict> verdicts;
    {
        Progress progress;
        RequestBudget budget{.watch = watch_with_progress(progress)};
        verdicts = check_description(catalog.wrapper(name), {examples.begin(), examples.end()}, budget);
    }
    std::string text = name + "\n";
    for (const auto& [kind, claim, detail] : verdicts)
        text += fmt::format("  {:<8} {}{}\n", kWords.at(static_cast<size_t>(kind)), claim,
                            detail.empty() ? "" : ": " + detail);
    print(printable(text, "\n"));
    const bool fails = std::any_of(verdicts.begin(), verdicts.end(), [](const Verdict& verdict) {
        return verdict.kind == Verdict::Kind::Fails;
    });
    return fails || verdicts.front().kind != Verdict::Kind::Holds ? static_cast<int>(ErrorKind::Source) : 0;
}

}  // namespace

int learn_command(const Invocation& invocation) {
    std::string description;
    {
        Progress progress;
        LearnOptions options = invocation.learning;
        options.watch = watch_with_progress(progress);
        options.trace = invocation.mediator.trace;
        description = learn(options);
    }
    print(description);
    return 0;
}

int check_command(const Invocation& invocation) {
    Mediator mediator(invocation.mediator);
    Catalog& catalog = mediator.catalog();
    if (!invocation.source.empty())
        return check_source(catalog, invocation.source, invocation.learning.examples);
    if (catalog.names().empty())
        throw usage_error("{} has no descriptions; name their folder with --sources",
                          catalog.folder().string());
    if (!invocation.learning.examples.empty()) throw usage_error("--example needs a source to be named");
    int worst = 0;
    for (const std::string& name : catalog.names()) {
        try {
            worst = std::max(worst, check_source(catalog, name, {}));
        } catch (const Error& error) {
            print_error(error.what());
            worst = std::max(worst, static_cast<int>(error.kind()));
        }
    }
    return worst;
}

int sources_command(const Invocation& invocation) {
    MediatorSettings settings = invocation.mediator;
    settings.cache = "off";
    Mediator mediator(settings);
    const Overview overview = invocation.source.empty()
                                  ? overview_of(mediator.catalog())
                                  : overview_of(mediator.catalog().outline(invocation.source));
    print_rows(*writer_for(invocation, invocation.format), overview.columns, overview.rows);
    return 0;
}

int rules_command(const Invocation& invocation) {
    Mediator mediator(invocation.mediator);
    print(induced_rules_text(mediator.catalog().wrapper(invocation.source), invocation.induction,
                             invocation.guess));
    return 0;
}

}  // namespace formsql
