#include "wrappers/search/running_groups.hpp"

namespace formsql {
namespace {

void fill_top_rows(Page& page, const Row& headings) {
    for (const GroupEdges& edges : page.groups) {
        for (size_t i = 0; i < edges.rows_before_heading; ++i)
            page.rows[i][edges.column] = headings[edges.column];
    }
}

}  // namespace

void RunningGroups::run_into(Page& page) {
    before_ = after_;
    fill_top_rows(page, before_);
    for (const GroupEdges& edges : page.groups) {
        const Column& column = schema_[edges.column];
        if (edges.rows_before_heading > 0 && before_[edges.column].is_null() && !column.nullable)
            throw source_error(
                "the column {} must have a value, and a row has no heading that `above` matches",
                column.name);
        if (edges.running_on) after_[edges.column] = *edges.running_on;
        has_seen_heading_ = has_seen_heading_ || edges.running_on;
        if (!has_seen_heading_ && !page.rows.empty())
            page.warnings.push_back(
                fmt::format("no row of a page has a heading that `above` matches, so the column {} is NULL",
                            column.name));
    }
}

Page RunningGroups::as_if_repeated(Page page) const {
    fill_top_rows(page, before_);
    return page;
}

}  // namespace formsql
