#include "wrappers/loader/column_location.hpp"

#include "base/text/strings.hpp"
#include "wrappers/extract/formats.hpp"

namespace formsql {
namespace {

std::shared_ptr<const Path> read_above(const Setting& above, const Format& format, const ColumnSpec& spec) {
    if (!format.is_html())
        throw above.error(
            R"('above' is for HTML; in 'select', JSON reaches a parent by "2/id" and XML by "../id")");
    if (!spec.heading.empty())
        throw above.error("give 'heading' for a cell of the row, or 'above' for one over it, and not both");
    return above.with_position([&] { return format.compile(above.text()); });
}

}  // namespace

std::vector<std::string> location_keys() {
    return {"heading", "select", "attribute", "pattern", "without", "markup", "above"};
}

void read_location(const Setting& table, const Format& response_format, const Column& column,
                   ColumnSpec& spec) {
    const Format& format = response_format.of_rows();
    spec.heading = squeezed(table.text_or("heading"));
    if (!spec.heading.empty() && !format.has_headings()) {
        throw table.at("heading").error("'heading' is for HTML tables and CSV; use 'select'");
    }
    spec.locator = read_locator_keys(table, format, true);
    spec.locator.is_markup = table.boolean_or("markup", false);
    if (spec.locator.is_markup && format.is_html() && spec.locator.attribute.empty())
        throw table.at("markup").error(
            "'markup' is for HTML in JSON, XML, CSV or an attribute; leave it out");
    if (const Setting* without = table.find("without")) {
        if (!format.is_html() && !spec.locator.is_markup)
            throw without->error("'without' is for HTML; use 'pattern', or set markup = true");
        spec.locator.without = without->with_position([&] { return html_format().compile(without->text()); });
    }
    if (const Setting* above = table.find("above")) spec.locator.above = read_above(*above, format, spec);
    if (!format.selects_cells() && (spec.locator.path || !spec.locator.attribute.empty()))
        throw table.error("a column of a CSV is found by `heading` alone");
    const bool has_location =
        !spec.heading.empty() || spec.locator.path || spec.locator.above || !spec.locator.attribute.empty();
    if (!has_location && column.shown) table.with_position([&] { format.locate_by_name(column.name, spec); });
}

}  // namespace formsql
