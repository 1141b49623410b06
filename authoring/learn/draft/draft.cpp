#include "authoring/learn/draft/draft.hpp"

#include <fmt/core.h>
#include <unicode/uchar.h>

#include <algorithm>
#include <set>

#include "base/text/json_escape.hpp"
#include "base/text/strings.hpp"
#include "base/text/unicode.hpp"

namespace formsql {
namespace {

std::string lines_text(const DraftLines& lines) {
    std::string text;
    for (const auto& [key, value, comment] : lines)
        text += key + " = " + value + (comment.empty() ? "" : "  # " + printable(comment)) + "\n";
    return text;
}

std::string column_text(const DraftColumn& column, const std::string& name) {
    std::vector<std::pair<std::string, std::string>> ops;
    for (const auto& [op, field] : column.ops) ops.emplace_back(operator_name(op), field);
    return "\n[[column]]\n" + lines_text({{"name", toml_text(name)}}) + lines_text(column.location) +
           lines_text(column.spelling) + (ops.empty() ? "" : lines_text({{"op", toml_table(ops)}})) +
           lines_text(column.capabilities);
}

}  // namespace

std::string unconfirmed(std::string_view text) {
    return fmt::format("UNCONFIRMED: {}", text);
}

std::string toml_text(std::string_view text) {
    const bool reads_better_literal = text.find_first_of("\\\"") != std::string_view::npos &&
                                      text.find('\'') == std::string_view::npos && printable(text) == text;
    return reads_better_literal ? enclosed(text, '\'') : json_string(text);
}

std::string toml_list(const std::vector<std::string>& values) {
    return "[" + join(values, ", ") + "]";
}

std::string toml_table(const std::vector<std::pair<std::string, std::string>>& entries) {
    std::vector<std::string> parts;
    for (const auto& [key, value] : entries) {
        const bool is_bare = !key.empty() && std::all_of(key.begin(), key.end(), [](char c) {
            return is_letter(c) || is_digit(c) || c == '_' || c == '-';
        });
        parts.push_back((is_bare ? key : toml_text(key)) + " = " + value);
    }
    return "{ " + join(parts, ", ") + " }";
}

std::string toml_fields(const Fields& fields) {
    std::map<std::string, std::vector<std::string>> values;
    for (const Field& field : fields) values[field.name].push_back(toml_text(field.value));
    std::vector<std::pair<std::string, std::string>> entries;
    entries.reserve(values.size());
    for (const auto& [name, texts] : values)
        entries.emplace_back(name, texts.size() == 1 ? texts.front() : toml_list(texts));
    return toml_table(entries);
}

std::string snake_case(std::string_view name) {
    std::string result;
    for (bool after_lower = false; !name.empty(); name.remove_prefix(first_character(name).size)) {
        const auto code = static_cast<UChar32>(first_character(name).code);
        const bool is_part = u_isalnum(code) != 0;
        if ((!is_part || (after_lower && u_isupper(code) != 0)) && !result.empty() && !result.ends_with('_'))
            result += '_';
        if (is_part) append_character(result, static_cast<char32_t>(u_tolower(code)));
        after_lower = u_islower(code) != 0;
    }
    if (result.ends_with('_')) result.pop_back();
    return result;
}

std::string Draft::toml() const {
    std::string text;
    for (const std::string& remark : remarks) text += "# " + printable(remark) + "\n";
    text += lines_text(top) + (login.empty() ? "" : "\n[login]\n" + lines_text(login)) + "\n[request]\n" +
            lines_text(request) + "\n[results]\n" + lines_text(results);
    // Columns that have a field are named first, so that they keep their names and any duplicates get the
    // suffix.
    std::vector<std::string> names(columns.size());
    std::set<std::string> taken;
    for (const bool filtered : {true, false}) {
        for (size_t i = 0; i < columns.size(); ++i) {
            if (columns[i].ops.empty() == filtered) continue;
            const std::string base =
                columns[i].name.empty() ? fmt::format("column{}", i + 1) : columns[i].name;
            names[i] = base;
            for (int copy = 2; !taken.insert(names[i]).second; ++copy)
                names[i] = fmt::format("{}_{}", base, copy);
        }
    }
    for (size_t i = 0; i < columns.size(); ++i) text += column_text(columns[i], names[i]);
    return text;
}

}  // namespace formsql
