#include "wrappers/extract/json_columns.hpp"

#include <algorithm>

#include "base/text/strings.hpp"

namespace formsql {

JsonColumns::JsonColumns(const Description& description, RowBuilder& rows)
    : schema_(description.schema), rows_(rows) {
    for (size_t i = 0; i < description.columns.size(); ++i) {
        if (!schema_[i].is_listed()) continue;
        const JsonPath& path = json_path_of(description.columns[i].locator);
        cells_.push_back({i, &path});
        if (path.pointer.stays_within()) own_.push_back(&path.pointer.steps);
    }
    takes_scalars_ = own_.empty() ||
                     std::any_of(own_.begin(), own_.end(), [](const auto* steps) { return steps->empty(); });
}

const JsonTrail::Found& JsonColumns::find(const JsonTrail& trail, Cell& cell) {
    try {
        const size_t visit = trail.visit_of(cell.path->pointer.levels);
        if (std::exchange(cell.visit, visit) != visit) cell.found = trail.find(cell.path->pointer);
        return cell.found;
    } catch (const Error& error) {
        throw error.prefixed(fmt::format("the JSON Pointer {} cannot match", abridged(cell.path->text)));
    }
}

void JsonColumns::set(size_t column, const JsonTrail::Found& found) {
    if (found.key) return rows_.set_text(column, *found.key);
    if (!found.value || found.value->kind() == Json::Kind::Null) return;
    if (is_numeric(schema_[column].type) && found.value->kind() != Json::Kind::String) {
        rows_.set_number(column, found.value->value());
    } else {
        rows_.set_text(column, found.value->text());
    }
}

bool JsonColumns::read(const JsonTrail& trail) {
    rows_.begin_row();
    size_t own_found = 0;
    for (Cell& cell : cells_) {
        const JsonTrail::Found& found = find(trail, cell);
        if (found.value && cell.path->pointer.stays_within()) ++own_found;
        set(cell.column, found);
    }
    if (own_found == 0 && !may_be_all_null(trail.value())) rows_.note_row_without_columns();
    return own_found * 2 > own_.size();
}

/// Whether a row in which no column was found says that they are all NULL: it is {}, or a column's pointer
/// leads into one of its members.
bool JsonColumns::may_be_all_null(const Json& row) const {
    const auto enters_a_member = [&](const auto* steps) {
        return steps->size() > 1 && row.find(steps->front());
    };
    return own_.empty() || (row.kind() == Json::Kind::Object && row.is_blank()) ||
           std::any_of(own_.begin(), own_.end(), enters_a_member);
}

bool JsonColumns::are_in(const Json& value) const {
    return takes_scalars_ || std::any_of(own_.begin(), own_.end(), [&](const auto* steps) {
               return value.find(steps->front()).has_value();
           });
}

bool JsonColumns::read_member(std::string_view name) const {
    return std::any_of(own_.begin(), own_.end(),
                       [&](const auto* steps) { return !steps->empty() && steps->front() == name; });
}

}  // namespace formsql
