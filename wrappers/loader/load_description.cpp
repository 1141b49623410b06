#include "wrappers/loader/load_description.hpp"

#include <algorithm>
#include <span>

#include "base/hash.hpp"
#include "base/text/strings.hpp"
#include "base/text/suggestion.hpp"
#include "wrappers/auth/auth_section.hpp"
#include "wrappers/auth/form_login.hpp"
#include "wrappers/loader/detail_section.hpp"
#include "wrappers/loader/read_sharing.hpp"
#include "wrappers/loader/sections.hpp"
#include "wrappers/sparql/source_query.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxColumns = 1000;

std::vector<size_t> read_key(const Setting* key, const std::vector<Column>& columns) {
    std::vector<size_t> positions;
    if (key == nullptr) return positions;
    const Schema names("", columns);
    for (const Setting* name : key->one_or_more()) {
        const std::optional<size_t> position = names.find(name->text());
        if (!position) {
            throw name->error(fmt::format("the key '{}' is no column{}", name->text(),
                                          suggestion(name->text(), names.column_names())));
        }
        positions.push_back(*position);
    }
    return positions;
}

FindSpec read_find(const Setting& table) {
    table.allow({"fragment", "within", "equals"});
    const bool equal = table.find("equals") != nullptr;
    if (equal == (table.find("within") != nullptr))
        throw table.error("a rule needs one of 'within' and 'equals'");
    return {table.at("fragment").text(), table.at(equal ? "equals" : "within").text(), equal,
            table.position()};
}

/// The settings that can change the rows, as text to hash. Rate limits, the ttl, rules and the like are left
/// out, so that changing them keeps the cache.
std::string what_decides_the_rows(const Setting& file) {
    return file.canonical({"description", "ttl", "find", "request"}) +
           file.at("request").canonical({"rate", "concurrency", "timeout", "retries", "robots"});
}

/// Reads the columns and the key. If a SPARQL source has no [[column]], each variable of its pattern becomes
/// one.
Description read_columns(const std::string& name, const Setting& file, ResultsSpec results,
                         const GraphPattern* pattern) {
    std::vector<Column> columns;
    std::vector<ColumnSpec> specs;
    const bool takes_variables = pattern != nullptr && file.find("column") == nullptr;
    for (const std::string& variable : takes_variables ? pattern->variables : std::vector<std::string>()) {
        add_default_operators(*results.format, columns.emplace_back(Column{variable}));
        results.format->locate_by_name(variable, specs.emplace_back());
    }
    for (const Setting& table :
         takes_variables ? std::span<const Setting>() : std::span(file.at("column").list())) {
        auto [column, spec] = read_column(table, format_of_column(file, table, *results.format));
        const std::string& column_name = column.name;
        if (std::any_of(columns.begin(), columns.end(),
                        [&](const Column& other) { return equal_folded(other.name, column_name); })) {
            throw table.error(fmt::format("there are two columns named '{}'", column_name));
        }
        if (columns.size() == kMaxColumns)
            throw table.error(fmt::format("more than {} columns", kMaxColumns));
        columns.push_back(std::move(column));
        specs.push_back(std::move(spec));
    }
    if (std::none_of(columns.begin(), columns.end(),
                     [](const Column& column) { return column.is_listed(); })) {
        throw file.at("column").error("the results must show at least one column");
    }
    std::vector<size_t> key = read_key(file.find("key"), columns);
    return {.schema = Schema(name, std::move(columns), std::move(key)),
            .columns = std::move(specs),
            .results = std::move(results)};
}

void read_ttl(const Setting& ttl, Description& description) {
    description.site_sets_ttl = ttl.is_text() && ttl.text() == "site";
    if (!description.site_sets_ttl) description.ttl = ttl.duration();
}

void read_login(const Setting& file, Environment& environment, Description& description) {
    const Setting* login = file.find("login");
    const Setting* auth = file.find("auth");
    if (login != nullptr && auth != nullptr)
        throw auth->error("[auth] and [login] are two ways to log in; keep one");
    const Setting* table = login != nullptr ? login : auth;
    if (table == nullptr) return;
    const size_t read_before = environment.identity().size();
    if (login != nullptr) description.login = read_form_login(*login, environment);
    if (auth != nullptr) read_auth(*auth, environment, description);
    description.sharing.login = table->canonical() + environment.identity().substr(read_before);
}

}  // namespace

Description parse_description(const std::string& name, std::string_view toml, const std::string& file,
                              const Variables& variables, const BaseReader& read_base) {
    const std::vector<Setting> lineage = read_lineage(toml, file, read_base);
    const Setting top = merge_lineage(lineage);
    top.allow({"extends", "description", "ttl", "key", "login", "auth", "request", "results", "column",
               "detail", "find"});
    ResultsSpec results = read_results(top);
    const std::shared_ptr<const GraphPattern> pattern = read_pattern(top);
    Description description = read_columns(name, top, std::move(results), pattern.get());
    description.file = file;
    description.about = top.text_or("description");
    if (const Setting* ttl = top.find("ttl")) read_ttl(*ttl, description);
    if (const Setting* finds = top.find("find")) {
        for (const Setting& find : finds->list()) description.finds.push_back(read_find(find));
    }
    Environment environment(variables);
    description.request = read_request(top.at("request"), environment);
    description.sharing = read_sharing(name, lineage);
    read_login(top, environment, description);
    description.request.pattern = pattern;
    if (pattern) fit_to_endpoint(top, description);
    read_templates(top, description);
    check_graphql_variables(top, description);
    check_path_fields(top.at("request"), description);
    read_details(top, environment, description);
    description.secrets = environment.secrets();
    // The expiry of a view that was stored under another ttl is not the site's.
    const char* expiry = description.site_sets_ttl ? " site's ttl" : "";
    description.id = make_source_id(name, what_decides_the_rows(top) + environment.identity() + expiry);
    description.revision = stable_hash(top.canonical());
    describe_detail_pages(top, description);
    return description;
}

}  // namespace formsql
