#include "wrappers/extract/row_builder.hpp"

#include <algorithm>

#include "base/hash.hpp"
#include "base/text/encodings.hpp"
#include "base/text/strings.hpp"
#include "capabilities/forms/sql_text.hpp"
#include "web/html/html_page.hpp"
#include "wrappers/description/spelling.hpp"
#include "wrappers/extract/html_paths.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxMembersAmongRows = 1000;

/// Whether a digit is followed by a raised one, as a footnote mark or an exponent is.
bool has_raised_digit(std::string_view text) {
    static const Regex raised(R"(\d[⁰¹²³⁴-⁹])");
    return !is_ascii(text) && raised.find(text);
}

std::string lines_of_markup(std::string_view markup, const Locator& locator) {
    if (markup.find_first_of("<&") == std::string_view::npos) return std::string(markup);
    HttpResponse response = html_fragment(std::string(markup));
    return lines_of(HtmlPage(response).document(), locator);
}

Error type_mismatch(const Column& column, const std::string& text) {
    return source_error(
        "the column {} has '{}', which is no {}; {}see to its `type`, `{}`, `pattern` or `null`", column.name,
        abridged(text), type_name(column.type),
        has_raised_digit(text) ? "if that is a footnote mark, set without = \"sup\"; else " : "",
        type_spelling(column.type).key);
}

}  // namespace

RowBuilder::RowBuilder(const Description& description) : description_(description) {
    if (const Paging* paging = description.results.paging.get())
        cursor_column_ = description.schema.find(paging->cursor_column());
}

void RowBuilder::begin_row() {
    if (cursor_column_) cursors_.emplace_back();
    rows_.emplace_back(description_.schema.size());
    if (!items_.empty()) ++items_.back().rows;
}

Row RowBuilder::take_back_row() {
    Row row = std::move(rows_.back());
    rows_.pop_back();
    if (cursor_column_) cursors_.pop_back();
    if (!items_.empty()) --items_.back().rows;
    return row;
}

void RowBuilder::begin_item(std::string_view text) {
    items_.push_back({stable_hash(text)});
}

void RowBuilder::add_to_envelope(std::vector<EnvelopeMember> members) {
    // What is said last, such as a failure that ends a stream, is what matters.
    if (envelope_.size() > kMaxMembersAmongRows)
        envelope_.erase(envelope_.begin() + kMaxMembersAmongRows / 2, envelope_.end());
    std::move(members.begin(), members.end(), std::back_inserter(envelope_));
}

std::optional<std::string> RowBuilder::value_text(size_t column, std::string text) {
    const ColumnSpec& spec = description_.columns[column];
    const auto is_null = [&] {
        return trimmed(text).empty() ||
               std::find(spec.nulls.begin(), spec.nulls.end(), text) != spec.nulls.end();
    };
    if (!character_doubt_.empty() && !is_ascii(text))
        warn(std::exchange(character_doubt_, {}) + "; set `charset` in [results] if the text is wrong");
    if (is_null()) return std::nullopt;
    if (!spec.locator.pattern) return text;
    if (is_numeric(description_.schema[column].type) && has_raised_digit(text)) {
        warn(
            fmt::format("the column {} has a number with raised digits; if they are a footnote mark, set "
                        "without = \"sup\"",
                        description_.schema[column].name));
    }
    text = trimmed(spec.locator.pattern->find(text).value_or(""));
    return is_null() ? std::nullopt : std::optional(std::move(text));
}

void RowBuilder::set(size_t column, std::string text, char decimal) {
    // A cursor goes back as the site wrote it, so that a time keeps its format and all its digits.
    if (column == cursor_column_) cursors_.back() = text;
    std::optional<Value> value = type_spelling(description_.schema[column].type)
                                     .read(text, description_.columns[column].spelling, decimal);
    if (!value) throw type_mismatch(description_.schema[column], text);
    if (column == cursor_column_ && description_.schema[column].type == Type::Integer)
        cursors_.back() = value->to_text();
    rows_.back()[column] = std::move(*value);
}

void RowBuilder::set_text(size_t column, std::string text) {
    if (description_.columns[column].locator.is_markup) return set_lines(column, text, kLineBreak);
    if (std::optional<std::string> value = value_text(column, std::move(text)))
        set(column, std::move(*value), description_.columns[column].spelling.decimal);
}

void RowBuilder::set_lines(size_t column, std::string_view lines, char line_break) {
    const Locator& locator = description_.columns[column].locator;
    if (locator.is_markup) return set_plain_lines(column, lines_of_markup(lines, locator), kLineBreak);
    set_plain_lines(column, lines, line_break);
}

void RowBuilder::set_plain_lines(size_t column, std::string_view lines, char line_break) {
    std::optional<std::string> value = value_text(column, squeezed(lines));
    if (!value) return;
    const Column& target = description_.schema[column];
    if (is_numeric(target.type) && value->find(' ') != std::string::npos) {
        const std::vector<std::string_view> parts = split(lines, line_break);
        const auto holds_it = [&](std::string_view line) {
            return squeezed(line).find(*value) != std::string::npos;
        };
        if (std::none_of(parts.begin(), parts.end(), holds_it)) {
            throw source_error(
                "the column {} has '{}', which is several values and not one {}; choose one with `pattern`, "
                "`select` or `without`",
                target.name, abridged(*value), type_name(target.type));
        }
    }
    set(column, std::move(*value), description_.columns[column].spelling.decimal);
}

void RowBuilder::set_number(size_t column, const Value& number) {
    if (std::optional<std::string> value = value_text(column, number.to_text()))
        set(column, std::move(*value), '.');
}

void RowBuilder::warn(std::string message) {
    if (std::find(warnings_.begin(), warnings_.end(), message) == warnings_.end())
        warnings_.push_back(std::move(message));
}

void RowBuilder::clear() {
    rows_.clear();
    items_.clear();
    groups_.clear();
    cursors_.clear();
    warnings_.clear();
    rows_without_columns_ = 0;
}

std::vector<Row> RowBuilder::finish() && {
    const Schema& schema = description_.schema;
    for (size_t column = 0; column < schema.size(); ++column) {
        if (schema[column].nullable || !schema[column].is_listed()) continue;
        auto first = rows_.begin();
        for (const GroupEdges& edges : groups_) {
            if (edges.column == column) first += static_cast<ptrdiff_t>(edges.rows_before_heading);
        }
        const auto empty =
            std::find_if(first, rows_.end(), [&](const Row& row) { return row[column].is_null(); });
        if (empty == rows_.end()) continue;
        throw source_error(
            "the column {} must have a value, and has none in the row {}; the layout may have changed, or it "
            "needs nullable = true",
            schema[column].name, abridged(describe_row(*empty, schema), 200));
    }
    if (found_no_column()) {
        throw source_error(
            "the page has {}, and none has any of the columns ({}); the layout may have changed, or `rows` "
            "or `select` is wrong",
            counted(rows_.size(), "row"), abridged(join(schema.column_names(), ", ")));
    }
    return std::move(rows_);
}

/// The cursor of an item is that of its last row.
std::vector<std::string> RowBuilder::cursors_of_items() {
    if (items_.empty()) return std::move(cursors_);
    std::vector<std::string> cursors;
    size_t end = 0;
    for (const Item& item : items_) {
        end += item.rows;
        cursors.push_back(item.rows > 0 ? cursors_[end - 1] : "");
    }
    return cursors;
}

void RowBuilder::finish(Page& page) && {
    if (cursor_column_) page.cursors = cursors_of_items();
    page.items = std::move(items_);
    page.missing_rows = std::move(missing_rows_);
    page.groups = groups_;
    page.warnings = std::move(warnings_);
    page.rows = std::move(*this).finish();
}

}  // namespace formsql
