#include "wrappers/loader/column_location.hpp"

#include "base/text/strings.hpp"

namespace formsql {

std::vector<std::string> location_keys() {
    return {"heading", "select", "attribute", "pattern", "without"};
}

void read_location(const Setting& table, const Format& format, const Column& column, ColumnSpec& spec) {
    spec.heading = squeezed(table.text_or("heading"));
    if (!spec.heading.empty() && !format.has_headings()) {
        throw table.at("heading").error("'heading' is for HTML tables and CSV; use 'select'");
    }
    spec.locator = read_locator_keys(table, format, true);
    if (const Setting* without = table.find("without")) {
        if (!format.is_html()) throw without->error("'without' is for HTML; use 'pattern'");
        spec.locator.without = without->with_position([&] { return format.compile(without->text()); });
    }
    if (!format.selects_cells() && (spec.locator.path || !spec.locator.attribute.empty()))
        throw table.error("a column of a CSV is found by `heading` alone");
    const bool has_location = !spec.heading.empty() || spec.locator.path || !spec.locator.attribute.empty();
    if (!has_location && column.shown) table.with_position([&] { format.locate_by_name(column.name, spec); });
}

}  // namespace formsql
