// The command `add`, which writes the descriptions for a site that runs well-known software.
#include "base/text/unicode.hpp"
#include "frontends/cli/commands.hpp"
#include "frontends/cli/statement_runner.hpp"
#include "frontends/ready/site_files.hpp"
#include "frontends/ready/site_root.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

void list_kinds(const Invocation& invocation) {
    std::vector<Row> rows;
    for (const Kind& kind : all_kinds()) {
        std::vector<std::string> tables;
        for (const auto& [name, text] : kind.tables) tables.push_back(name);
        rows.push_back({kind.name, kind.description, join(tables, ", ")});
    }
    print_rows(*writer_for(invocation, invocation.format), {"kind", "description", "tables"}, rows);
}

/// Asks the site only if the URL leaves a doubt.
std::string root_of_site(const Kind& kind, const Invocation& invocation) {
    const PossibleRoots roots = possible_roots(kind, invocation.adding.url);
    if (roots.had_credentials) print_warning("the user name and the password in the URL are left out");
    if (roots.urls.size() == 1 || !kind.probe) return roots.urls.front();
    std::string failure = "no API answered";
    try {
        if (auto root = answering_root(*kind.probe, roots.urls, invocation.mediator.trace)) return *root;
    } catch (const Error& error) {
        failure = error.what();
    }
    print_warning(
        fmt::format("{} is assumed, since {}. If that is wrong, give the API's own URL with --force",
                    roots.urls.front() + without_query(kind.probe->path), failure));
    return roots.urls.front();
}

std::filesystem::path folder_of_sources(MediatorSettings settings) {
    settings.cache = "off";
    settings.needs_sources = false;
    return Mediator(settings).catalog().folder().lexically_normal();
}

std::string as_shell_word(const std::string& text) {
    static const Regex plain("[A-Za-z0-9_./-]+");
    return plain.matches_whole(text) ? text : "'" + replace_all(text, "'", R"('\'')") + "'";
}

std::string report_of(const Kind& kind, const SiteFiles& site, const std::string& sources) {
    constexpr std::array kWords{"wrote", "kept", "replaced"};
    std::string text = site.filled_in("The tables of @URL@/:\n");
    for (const SiteFiles::File& file : site.files())
        text += fmt::format("  {:<8} {}\n", kWords.at(static_cast<size_t>(file.state)), file.path.string());
    text += fmt::format("\nTo log in, uncomment the last lines of {}, and set\n{}.\n",
                        site.files().front().path.string(), site.filled_in(kind.login));
    return text + fmt::format("\nTry:\n  formsql query {}\"{}\"\n",
                              sources.empty() ? "" : "--sources " + as_shell_word(sources) + " ",
                              site.filled_in(kind.example));
}

}  // namespace

int add_command(const Invocation& invocation) {
    const AddOptions& options = invocation.adding;
    if (options.kind.empty()) {
        list_kinds(invocation);
        return 0;
    }
    const Kind& kind = kind_named(options.kind);
    if (options.url.empty())
        throw usage_error("the URL is missing; formsql add {} takes {}", kind.name, kind.url);
    const SiteFiles site(kind, root_of_site(kind, invocation), options.prefix,
                         folder_of_sources(invocation.mediator));
    site.write(options.replace);
    print(printable(report_of(kind, site, invocation.mediator.sources), "\n"));
    return 0;
}

}  // namespace formsql
