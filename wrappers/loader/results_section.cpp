// Reads the `[results]` table of a description.

#include "base/text/charset.hpp"
#include "base/text/strings.hpp"
#include "base/text/suggestion.hpp"
#include "wrappers/extract/formats.hpp"
#include "wrappers/loader/registry.hpp"
#include "wrappers/loader/sections.hpp"

namespace formsql {
namespace {

/// Reads a key that takes a locator, or `false`. Returns whether it is anything but `false`.
bool read_unless_false(const Setting* setting, const Format& format, std::optional<Locator>& locator) {
    if (setting == nullptr) return true;
    if (!setting->is_boolean()) {
        locator = read_locator(*setting, format);
        return true;
    }
    if (setting->boolean())
        throw setting->error(fmt::format("'{}' must say where to look, or be false", setting->key()));
    return false;
}

/// The answer to a GraphQL query is JSON.
const Format& read_format_of(const Setting& file) {
    const Setting& table = file.at("results");
    const Setting* request = file.find("request");
    if (request == nullptr || !request->is_table() || request->find("graphql") == nullptr)
        return read_format(table);
    if (const Setting* name = table.find("format"); name != nullptr && &read_format(table) != &json_format())
        throw name->error("the answer to 'graphql' is JSON; leave 'format' out");
    return json_format();
}

Locator read_selector(const Setting& setting, const Format& format) {
    return {setting.text(), setting.with_position([&] { return format.compile(setting.text()); })};
}

void read_one_row(const Setting& table, const Setting& row, ResultsSpec& results) {
    if (table.find("rows") != nullptr)
        throw row.error("give 'row' if the answer is one row, or 'rows' if it is a list, and not both");
    if (!results.format->of_rows().is_tree())
        throw row.error("'row' is for JSON, HTML and XML; leave it out");
    results.is_one_row = true;
    results.rows = row.text().empty() ? Locator{} : read_selector(row, results.format->of_rows());
    if (!results.empty) return;
    results.empty->reads_null = true;
    if (!results.empty->pattern && results.empty->select == row.text())
        throw table.at("empty").error(
            "'empty' finds the row itself; give it a pattern for what stands there when nothing is found, as "
            "in pattern = '^null$'");
}

void read_items(const Setting& setting, ResultsSpec& results) {
    if (!results.format->of_rows().is_tree() || !results.rows || results.is_one_row)
        throw setting.error(
            "'items' needs 'rows' that are nested in them, in JSON, HTML or XML; leave it out");
    const Locator items = read_selector(setting, results.format->of_rows());
    setting.with_position([&, rows = *results.rows] { results.format->of_rows().check_items(items, rows); });
    results.items = items;
}

void check_cursor_column(const Setting& name, const Setting& file) {
    std::vector<std::string> names;
    for (const Setting& column : file.at("column").list()) {
        names.push_back(column.at("name").text());
        if (!equal_folded(names.back(), name.text())) continue;
        if (column.boolean_or("out", true) && column.find("detail") == nullptr) return;
        throw name.error(
            fmt::format("the results do not show '{}'; name a column that they show", name.text()));
    }
    throw name.error(
        fmt::format("the cursor '{}' is no column{}", name.text(), suggestion(name.text(), names)));
}

void check_cursor(const Setting& cursor, const Setting& file) {
    if (const Setting* name = cursor.find("column")) check_cursor_column(*name, file);
    if (const Setting* kept = cursor.find("only_with");
        kept != nullptr && file.at("request").find("form") != nullptr)
        throw kept->error(
            "'only_with' cannot leave out the fields of a 'form'; give [request] a 'url' in its place");
}

}  // namespace

ResultsSpec read_results(const Setting& file) {
    const Setting& table = file.at("results");
    ResultsSpec results = read_results_table(table, read_format_of(file));
    if (const Setting* cursor = table.find("cursor")) check_cursor(*cursor, file);
    return results;
}

ResultsSpec read_results_table(const Setting& table, const Format& format) {
    std::vector<std::string> keys = paging_keys();
    keys.insert(keys.end(), {"format", "row", "rows", "items", "embedded", "empty", "empty_status", "total",
                             "pages", "more", "error", "cap", "charset"});
    table.allow(keys);
    ResultsSpec results;
    results.format = &format;
    if (const Setting* embedded = table.find("embedded")) {
        if (equal_folded(table.text_or("format"), "sparql"))
            throw embedded->error("'embedded' has no meaning with format = \"sparql\"");
        results.embedding = read_embedding(*embedded, *results.format);
        results.format = results.embedding.get();
    }
    if (const Setting* empty = table.find("empty")) results.empty = read_locator(*empty, *results.format);
    if (const Setting* row = table.find("row")) {
        read_one_row(table, *row, results);
    } else if (results.format->of_rows().needs_rows() || table.find("rows") != nullptr) {
        results.rows = read_selector(table.at("rows"), results.format->of_rows());
    }
    if (const Setting* items = table.find("items")) read_items(*items, results);
    if (const Setting* total = table.find("total")) results.total = read_locator(*total, *results.format);
    if (const Setting* pages = table.find("pages")) results.pages = read_locator(*pages, *results.format);
    results.looks_for_more = read_unless_false(table.find("more"), *results.format, results.more);
    results.looks_for_errors = read_unless_false(table.find("error"), *results.format, results.error);
    if (const Setting* cap = table.find("cap")) results.cap = cap->integer(1);
    if (const Setting* charset = table.find("charset")) {
        results.charset = charset_for(charset->text());
        if (!results.charset) throw charset->error(fmt::format("unknown charset '{}'", charset->text()));
    }
    if (const Setting* statuses = table.find("empty_status")) {
        for (const Setting* status : statuses->one_or_more()) {
            results.empty_statuses.push_back(static_cast<int>(status->integer(200, 599)));
        }
    }
    results.paging = read_paging(table, *results.format);
    return results;
}

}  // namespace formsql
