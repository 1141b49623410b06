#include "wrappers/loader/inheritance.hpp"

#include <algorithm>

#include "base/text/files.hpp"
#include "base/text/regex.hpp"
#include "base/text/strings.hpp"
#include "wrappers/loader/registry.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxLineageFiles = 32;

std::filesystem::path beside(const std::filesystem::path& file, const std::string& relative) {
    return file.parent_path() / relative;
}

/// Whether a table may hold only one of two keys. `table` is its path from the top, such as "/results".
bool exclude_each_other(const std::string& table, const std::string& a, const std::string& b) {
    const auto both_in = [&](std::string_view keys) { return has_word(keys, a) && has_word(keys, b); };
    if (a == b) return false;
    if (table.empty()) return both_in("login auth");
    if (table == "/results") return both_in("row rows") || both_in(join(paging_keys(), " "));
    // These are two spellings of one header.
    return (table == "/request/headers" || table == "/auth/headers") && equal_folded(a, b);
}

/// Whether `own` is a `false` that takes an inherited key away, as opposed to one that is a value.
bool removes(const std::string& table, const Setting& own, const Setting& inherited) {
    if (!own.is_boolean() || own.boolean() || inherited.is_boolean()) return false;
    if (table == "/results") return !has_word("more error", own.key());
    return table.empty() || has_word("/request /request/headers /auth", table);
}

/// Whether `own` is an `[auth]` of another type, to which none of the inherited keys apply.
bool changes_type(const std::string& table, const Setting& own, const Setting& inherited) {
    return table == "/auth" && own.find("type") != nullptr && inherited.find("type") != nullptr &&
           !equal_folded(own.text_or("type"), inherited.text_or("type"));
}

/// Appends a `url` that is only a path to the inherited one, so that a site's address is written once.
Setting below(const Setting& own, const Setting& inherited) {
    static const Regex whole(R"(^\s*(?:\$\{|[A-Za-z][\w+.-]*:|//))");
    if (whole.find(own.text()) || inherited.text().find('?') != std::string::npos) return own;
    const std::string base = inherited.text().substr(0, inherited.text().find_last_not_of('/') + 1);
    return own.with_text(base + (own.text().starts_with('/') ? "" : "/") + own.text());
}

Setting merged(const std::string& table, const Setting& own, const Setting& inherited) {
    if (table == "/request/url" && own.is_text() && inherited.is_text()) return below(own, inherited);
    if (!own.is_table() || !inherited.is_table() || changes_type(table, own, inherited)) return own;
    std::vector<Setting> entries;
    for (const Setting& entry : inherited.entries()) {
        const auto displaces = [&](const Setting& other) {
            return exclude_each_other(table, other.key(), entry.key());
        };
        if (const Setting* given = own.find(entry.key())) {
            if (!removes(table, *given, entry))
                entries.push_back(merged(table + "/" + entry.key(), *given, entry));
        } else if (std::none_of(own.entries().begin(), own.entries().end(), displaces)) {
            entries.push_back(entry);
        }
    }
    for (const Setting& entry : own.entries()) {
        if (inherited.find(entry.key()) == nullptr) entries.push_back(entry);
    }
    return own.with_entries(std::move(entries));
}

void refuse_cycle(const Setting& extends, const std::string& base, const std::vector<Setting>& descendants) {
    std::vector<std::string> files;
    for (const Setting& file : descendants) {
        if (!files.empty() || file_identity(file.position().file) == file_identity(base))
            files.push_back(file.position().file);
    }
    if (!files.empty()) {
        throw extends.error(fmt::format("'extends' goes in a circle: {} extends {}; remove one of them",
                                        join(files, " extends "), files.front()));
    }
    if (descendants.size() == kMaxLineageFiles)
        throw extends.error(fmt::format("'extends' leads through more than {} files", kMaxLineageFiles));
}

}  // namespace

std::string read_base_file(const std::string& path) {
    std::error_code error;
    if (std::filesystem::exists(path, error) && !std::filesystem::is_regular_file(path, error))
        throw usage_error("{} is not a file", path);
    return read_text_file(path);
}

std::string file_identity(const std::filesystem::path& file) {
    std::error_code error;
    const std::filesystem::path canonical = std::filesystem::canonical(file, error);
    return error ? file.lexically_normal() : canonical;
}

std::vector<Setting> read_lineage(std::string_view toml, const std::string& file,
                                  const BaseReader& read_base) {
    std::vector<Setting> lineage{Setting::parse(with_unix_newlines(std::string(toml)), file)};
    while (const Setting* extends = lineage.back().find("extends")) {
        if (!extends->is_text() || extends->text().empty() || extends->text().find('\0') != std::string::npos)
            throw extends->error(R"('extends' must name one file, as in extends = "common/shop.toml")");
        const std::string base = beside(extends->position().file, extends->text());
        refuse_cycle(*extends, base, lineage);
        std::string text;
        try {
            text = read_base(base);
        } catch (const Error& error) {
            throw extends->error(
                fmt::format("{}; 'extends' takes a path relative to this file", error.what()));
        }
        lineage.push_back(Setting::parse(with_unix_newlines(std::move(text)), base));
    }
    std::reverse(lineage.begin(), lineage.end());
    return lineage;
}

Setting merge_lineage(const std::vector<Setting>& lineage) {
    Setting all = lineage.front();
    for (size_t i = 1; i < lineage.size(); ++i) {
        std::vector<Setting> entries = lineage[i].entries();
        std::erase_if(entries, [](const Setting& entry) { return entry.key() == "extends"; });
        all = merged("", lineage[i].with_entries(std::move(entries)), all);
    }
    return all;
}

std::optional<std::filesystem::path> apparent_base(std::string_view toml, const std::filesystem::path& file) {
    if (toml.find("extends") == std::string_view::npos) return std::nullopt;
    static const Regex extends(R"((?m)^[ \t]*["']?extends["']?[ \t]*=[ \t]*("[^"\n]+|'[^'\n]+))");
    const std::optional<std::string> quoted = extends.find(toml);
    return quoted ? std::optional(beside(file, quoted->substr(1))) : std::nullopt;
}

}  // namespace formsql
