#include "wrappers/loader/detail_section.hpp"

#include <algorithm>

#include "base/text/strings.hpp"
#include "base/text/suggestion.hpp"
#include "web/http/url.hpp"
#include "wrappers/loader/registry.hpp"
#include "wrappers/loader/sections.hpp"
#include "wrappers/search/detail_search.hpp"

namespace formsql {
namespace {

const Setting* detail_table(const Setting& file, const std::string& link) {
    const Setting* tables = file.find("detail");
    if (tables == nullptr) return nullptr;
    const auto found = std::find_if(tables->entries().begin(), tables->entries().end(),
                                    [&](const Setting& entry) { return equal_folded(entry.key(), link); });
    return found != tables->entries().end() ? &*found : nullptr;
}

size_t link_column(const Setting& detail, const Schema& schema) {
    const std::optional<size_t> link = schema.find(detail.text());
    if (!link) {
        throw detail.error(fmt::format("'detail' names the column with the link, and '{}' is no column{}",
                                       detail.text(), suggestion(detail.text(), schema.column_names())));
    }
    if (schema[*link].is_detail)
        throw detail.error(
            fmt::format("'{}' is on a detail page itself; name a column of the results", detail.text()));
    return *link;
}

void check_detail_column(const Setting& table, const Description& description, size_t index) {
    for (const char* key : {"op", "in", "out", "any", "domain"}) {
        if (const Setting* given = table.find(key)) {
            throw given->error(
                fmt::format("a column on a detail page takes no '{}'; to search by its field, add a second "
                            "column with out = false",
                            key));
        }
    }
    const std::vector<size_t>& key = description.schema.key();
    if (std::find(key.begin(), key.end(), index) != key.end())
        throw table.at("detail").error(
            "a column on a detail page cannot be in the `key`; use the link column");
}

DetailAddress read_detail_address(const Setting* table, Environment& environment,
                                  const RequestSpec& request) {
    DetailAddress address{request.site_url()};
    address.origins = {address.base};
    if (request.form) address.origins.push_back(request.form->url);
    if (table == nullptr) return address;
    table->allow(
        {"url", "origins", "format", "row", "embedded", "charset", "empty", "empty_status", "error"});
    if (const Setting* url = table->find("url")) {
        address.url = environment.url(*url);
        if (address.url.find("{}") == std::string::npos)
            throw url->error(fmt::format("put {{}} in the URL where the value of '{}' goes", table->key()));
        for (const std::string& name : placeholders_in(url->text())) {
            if (!name.empty())
                throw url->error(fmt::format(
                    "{{{}}} cannot be filled in here; the URL takes only {{}}, for the value of '{}'", name,
                    table->key()));
        }
        address.origins.push_back(address.url);
    }
    if (const Setting* origins = table->find("origins")) {
        for (const Setting* origin : origins->one_or_more())
            address.origins.push_back(environment.url(*origin));
    }
    return address;
}

void refuse_unused_tables(const Setting& file, const Description& description) {
    const Setting* tables = file.find("detail");
    if (tables == nullptr) return;
    for (const Setting& table : tables->entries()) {
        if (table.position().file != description.file) continue;  // A base serves other sources too.
        const auto is_its = [&](const DetailSpec& detail) {
            return equal_folded(description.schema[detail.link].name, table.key());
        };
        if (std::any_of(description.details.begin(), description.details.end(), is_its)) continue;
        throw table.error(fmt::format(
            R"(no column has detail = "{}"; name the table after the link's column, as in [detail.link])",
            table.key()));
    }
}

/// How a detail page is read: as its table says, and otherwise as one row in the manner of the results.
ResultsSpec results_of_detail_pages(const Setting& file, const Setting* table, const ResultsSpec& listed) {
    std::vector<Setting> entries = table != nullptr ? table->entries() : std::vector<Setting>();
    std::erase_if(entries,
                  [](const Setting& entry) { return entry.key() == "url" || entry.key() == "origins"; });
    const auto add_default = [&](const Setting* entry) {
        if (entry != nullptr && (table == nullptr || table->find(entry->key()) == nullptr))
            entries.push_back(*entry);
    };
    const Setting whole_page = Setting::parse("row = ''", file.position().file);
    add_default(whole_page.find("row"));
    for (const char* key : {"charset", "empty_status"}) add_default(file.at("results").find(key));
    const bool has_format = table != nullptr && table->find("format") != nullptr;
    ResultsSpec results = read_results_table(file.at("results").with_entries(std::move(entries)),
                                             has_format ? read_format(*table) : *listed.format);
    if (!has_format) results.embedding = listed.embedding;
    results.looks_for_more = false;
    return results;
}

Description description_of_pages(const Setting& file, const Description& source, const DetailSpec& detail) {
    const std::string& link = source.schema[detail.link].name;
    Description pages = source;
    std::vector<Column> columns;
    pages.columns.clear();
    for (const size_t index : detail.columns) {
        columns.push_back({.name = source.schema[index].name,
                           .type = source.schema[index].type,
                           .nullable = file.at("column").list().at(index).boolean_or("nullable", true)});
        pages.columns.push_back(source.columns[index]);
    }
    columns.push_back({.name = "page of " + link,
                       .mandatory = true,
                       .shown = false,
                       .ops = {{Operator::Equal, {"url"}}},
                       .nullable = false});
    columns.push_back({.name = "row versions", .is_detail = true});
    pages.columns.resize(columns.size());
    pages.schema = Schema(source.name(), std::move(columns));
    pages.results = results_of_detail_pages(file, detail_table(file, link), source.results);
    pages.request.protocol = &detail_protocol();
    pages.request.pattern = nullptr;
    pages.request.detail = detail.address;
    pages.details.clear();
    pages.finds.clear();
    pages.id = make_source_id(source.name(), fmt::format("{} detail {}", source.id, detail.link));
    return pages;
}

}  // namespace

const Format& format_of_column(const Setting& file, const Setting& column, const Format& listed) {
    const Setting* detail = column.find("detail");
    if (detail == nullptr) return listed;
    const Setting* table = detail_table(file, detail->text());
    const Format& format =
        table != nullptr && table->find("format") != nullptr ? read_format(*table) : listed;
    if (const Setting* embedded =
            table != nullptr && table->find("format") == nullptr ? table->find("embedded") : nullptr)
        throw embedded->error("give `format` beside `embedded`, to say what is embedded");
    if (format.of_rows().is_tree()) return format;
    throw detail->error(fmt::format(
        "a detail page is HTML, JSON or XML; say which with `format` under [detail.{}]", detail->text()));
}

void read_details(const Setting& file, Environment& environment, Description& description) {
    for (size_t index = 0; index < description.schema.size(); ++index) {
        if (!description.schema[index].is_detail) continue;
        const Setting& column = file.at("column").list().at(index);
        check_detail_column(column, description, index);
        const size_t link = link_column(column.at("detail"), description.schema);
        const auto known = std::find_if(description.details.begin(), description.details.end(),
                                        [&](const DetailSpec& detail) { return detail.link == link; });
        if (known != description.details.end()) {
            known->columns.push_back(index);
            continue;
        }
        DetailSpec& detail = description.details.emplace_back(DetailSpec{link, {index}});
        detail.address = read_detail_address(detail_table(file, description.schema[link].name), environment,
                                             description.request);
        if (detail.address.url.empty() && !is_free_text(description.schema[link].type)) {
            throw column.at("detail").error(fmt::format(
                R"('{0}' holds no links; give [detail.{0}] a url, such as "https://example.org/parts/{{}}")",
                description.schema[link].name));
        }
    }
    refuse_unused_tables(file, description);
}

void describe_detail_pages(const Setting& file, Description& description) {
    for (DetailSpec& detail : description.details) {
        detail.pages = std::make_shared<const Description>(description_of_pages(file, description, detail));
        // Their locators may be of another format than the results.
        for (const size_t column : detail.columns) description.columns[column] = {};
    }
}

}  // namespace formsql
