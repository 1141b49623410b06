// Reads and checks the parts of a description that are specific to format = "sparql".

#include <algorithm>

#include "base/text/suggestion.hpp"
#include "web/sparql/results.hpp"
#include "wrappers/loader/registry.hpp"
#include "wrappers/loader/sections.hpp"
#include "wrappers/sparql/endpoint_search.hpp"
#include "wrappers/sparql/source_query.hpp"

namespace formsql {
namespace {

void refuse(const Setting& table, const std::vector<std::string>& keys) {
    for (const std::string& key : keys) {
        if (const Setting* given = table.find(key))
            throw given->error(fmt::format("'{}' has no meaning with format = \"sparql\"", key));
    }
}

void check_column(const Setting& table, const GraphPattern& pattern, const Column& column, ColumnSpec& spec) {
    refuse(table, {"out", "any", "codes", "separator", "escape", "ignore_case", "attribute", "send"});
    if (spec.locator.select.starts_with('?')) spec.locator.select.erase(0, 1);
    if (std::find(pattern.variables.begin(), pattern.variables.end(), spec.locator.select) ==
        pattern.variables.end())
        throw table.error(fmt::format("the pattern has no variable ?{}{}", spec.locator.select,
                                      suggestion(spec.locator.select, pattern.variables)));
    if (table.find("op") != nullptr && !column.ops.empty())
        throw table.at("op").error(
            "a SPARQL source needs no 'op'; op = {} keeps a column's conditions from being sent");
}

}  // namespace

std::shared_ptr<const GraphPattern> read_pattern(const Setting& file) {
    const Setting& request = file.at("request");
    const Setting* format = file.at("results").find("format");
    if (format == nullptr || folded(format->text()) != "sparql") {
        if (const Setting* stray = request.find("pattern"))
            throw stray->error("'pattern' needs format = \"sparql\" under [results]");
        return nullptr;
    }
    refuse(request, {"form", "body"});
    refuse(file.at("results"), paging_keys());
    refuse(file.at("results"), {"rows", "empty", "total"});
    const Setting& pattern = request.at("pattern");
    return pattern.with_position(
        [text = pattern.text()] { return std::make_shared<const GraphPattern>(GraphPattern::read(text)); });
}

void fit_to_endpoint(const Setting& file, Description& description) {
    RequestSpec& request = description.request;
    std::vector<Column> columns = description.schema.columns();
    for (size_t i = 0; i < columns.size(); ++i) {
        if (const Setting* given = file.find("column"))
            check_column(given->list().at(i), *request.pattern, columns[i], description.columns[i]);
        fit_to_stores(columns[i]);
    }
    description.schema = Schema(description.name(), std::move(columns), description.schema.key());
    request.protocol = &endpoint_protocol();
    request.post = request.post.value_or(true);
    if (!find_header(request.headers, "Accept"))
        request.headers.emplace_back("Accept", sparql::kResultTypes.front());
}

}  // namespace formsql
