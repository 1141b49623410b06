#include "testbed/sites/search_form.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text/markup.hpp"
#include "base/text/strings.hpp"
#include "base/text/units.hpp"

namespace formsql {
namespace {

std::vector<Value> values_given(const SearchField& field, Type type, const Fields& given) {
    std::vector<Value> values;
    for (const Field& sent : given) {
        if (sent.name != field.name || sent.value.empty() || sent.value == "any") continue;
        const std::optional<double> number = parse_real(sent.value);
        if (is_numeric(type) ? !number : !fits_type(sent.value, type))
            throw usage_error("{} is not valid.", field.label);
        values.push_back(is_numeric(type) ? Value(number.value_or(0)) : Value(sent.value));
    }
    if (field.required && values.empty()) throw usage_error("{} is required.", field.label);
    if (values.size() > 1 && field.op != Operator::In) throw usage_error("{} takes one value.", field.label);
    return values;
}

bool passes(const Value& cell, Operator op, const std::vector<Value>& values) {
    if (cell.is_null()) return false;
    switch (op) {
        case Operator::GreaterEqual: return compare(cell, values.front()) >= 0;
        case Operator::LessEqual: return compare(cell, values.front()) <= 0;
        case Operator::Contains:
            return folded(cell.text()).find(folded(values.front().text())) != std::string::npos;
        default:
            return std::any_of(values.begin(), values.end(), [&](const Value& value) {
                return cell.is_text() ? cell.text() == value.text() : cell == value;
            });
    }
}

}  // namespace

std::vector<const Row*> search(const Dataset& data, const std::vector<SearchField>& form,
                               const Fields& given) {
    std::vector<const Row*> rows;
    rows.reserve(data.rows.size());
    for (const Row& row : data.rows) rows.push_back(&row);
    for (const SearchField& field : form) {
        const std::vector<Value> values = values_given(field, data.types[field.column], given);
        if (!values.empty())
            std::erase_if(rows,
                          [&](const Row* row) { return !passes((*row)[field.column], field.op, values); });
    }
    return rows;
}

std::vector<const Row*> page_of(const std::vector<const Row*>& rows, int64_t start, int64_t size) {
    start = std::clamp<int64_t>(start, 0, std::ssize(rows));
    return {rows.begin() + start, rows.begin() + std::min<int64_t>(start + size, std::ssize(rows))};
}

std::string html_document(std::string_view title, std::string_view body) {
    return fmt::format(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta "
        "charset=\"utf-8\"><title>{0}</title></head>\n<body><h1>{0}</h1>\n{1}\n</body></html>\n",
        title, body);
}

std::string html_form(const std::vector<SearchField>& form, std::string_view attributes,
                      std::string_view hidden) {
    std::string html = fmt::format("<form {}>{}\n", attributes, hidden);
    for (const SearchField& field : form) {
        std::string options = field.required ? "" : "<option>any</option>";
        for (const std::string& option : field.options)
            options += "<option>" + escape_markup(option) + "</option>";
        const std::string control = field.options.empty()
                                        ? fmt::format("<input name=\"{}\">", field.name)
                                        : fmt::format("<select name=\"{}\"{}>{}</select>", field.name,
                                                      field.op == Operator::In ? " multiple" : "", options);
        html += fmt::format("<p><label>{} {}</label></p>\n", field.label, control);
    }
    return html + "<button>Search</button></form>";
}

}  // namespace formsql
