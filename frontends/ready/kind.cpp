#include "frontends/ready/kind.hpp"

#include <filesystem>

#include "base/text/strings.hpp"
#include "base/text/suggestion.hpp"
#include "wrappers/config/setting.hpp"

namespace formsql {

/// The files under kinds/, by their paths from there. CMake writes this function.
const std::map<std::string_view, std::string_view>& kind_files();

namespace {

RootRule read_root_rule(const Setting& table) {
    table.allow({"path", "folders"});
    RootRule rule{Regex(table.at("path").text()), {}};
    if (const Setting* folders = table.find("folders")) {
        for (const Setting& folder : folders->list()) rule.folders.push_back(folder.text());
    }
    if (rule.folders.empty()) rule.folders.emplace_back();
    return rule;
}

Kind read_kind(const std::string& name) {
    const std::string file = name + "/kind.toml";
    const Setting table = Setting::parse(kind_files().at(file), file);
    table.allow({"description", "url", "login", "example", "root", "probe"});
    Kind kind{name, table.at("description").text(), table.at("url").text(), table.at("login").text(),
              table.at("example").text()};
    for (const Setting& rule : table.at("root").list()) kind.roots.push_back(read_root_rule(rule));
    if (const Setting* probe = table.find("probe")) {
        probe->allow({"path", "answer"});
        kind.probe = RootProbe{probe->at("path").text(), Regex(probe->at("answer").text())};
    }
    kind.common = kind_files().at(name + "/common.toml");
    for (const auto& [path, text] : kind_files()) {
        if (path.starts_with(name + "/tables/")) kind.tables[std::filesystem::path(path).stem()] = text;
    }
    return kind;
}

std::vector<Kind> read_kinds() {
    std::vector<Kind> kinds;
    for (const auto& [path, text] : kind_files()) {
        if (path.ends_with("/kind.toml")) kinds.push_back(read_kind(std::string(split(path, '/').front())));
    }
    return kinds;
}

}  // namespace

const std::vector<Kind>& all_kinds() {
    static const std::vector<Kind> kinds = read_kinds();
    return kinds;
}

const Kind& kind_named(std::string_view name) {
    std::vector<std::string> names;
    for (const Kind& kind : all_kinds()) {
        if (equal_folded(kind.name, name)) return kind;
        names.push_back(kind.name);
    }
    // A URL in the place of the kind may hold a password, so it is not quoted.
    if (name.find_first_of("/:@") != std::string_view::npos)
        throw usage_error("name the kind before the URL; it is one of {}", join(names, ", "));
    throw usage_error("there is no kind '{}'{}", name, suggestion(name, names));
}

}  // namespace formsql
