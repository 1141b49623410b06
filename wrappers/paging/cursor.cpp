// Paging by cursor: each page gives a token, which is sent with the same search to get the next page.
// Examples: cursor = { field = "after", select = "/cursor" }
//           cursor = { field = "after", column = "id" }
//           cursor = { select = "/continue" }

#include "base/text/strings.hpp"
#include "web/formats/json.hpp"
#include "wrappers/description/paging.hpp"

namespace formsql {
namespace {

std::optional<JsonText> cursor_as_json(const std::string& token) {
    try {
        return JsonText(token);
    } catch (const Error&) {
        return std::nullopt;
    }
}

/// The fields of a cursor that is an object.
Fields members_as_fields(const std::string& token) {
    const std::optional<JsonText> json = cursor_as_json(token);
    if (!json || (json->root().kind() != Json::Kind::Object && !json->root().is_blank()))
        throw source_error("the cursor is '{}', and no JSON object; name its `field`", abridged(token));
    Fields fields;
    for (const auto& [name, value] : json->root().members()) {
        if (value.kind() != Json::Kind::Null)
            fields.push_back({std::string(name), value.text(), value.kind() != Json::Kind::String});
    }
    return fields;
}

std::optional<Locator> read_token(const Setting& table, const Format& format) {
    const Setting* column = table.find("column");
    if (column == nullptr) {
        const Setting& select = table.at("select");
        return select.is_table() ? read_locator(select, format) : read_locator_keys(table, format);
    }
    for (const char* key : {"select", "attribute", "pattern"}) {
        if (table.find(key) != nullptr)
            throw column->error(fmt::format("the cursor is the value of 'column'; leave '{}' out", key));
    }
    return std::nullopt;
}

class CursorPaging final : public Paging {
public:
    CursorPaging(const Setting& table, const Format& format)
        : token_(read_token(table, format)),
          column_(table.text_or("column")),
          is_json_(table.boolean_or("json", false)) {
        const bool may_be_object =
            token_ && token_->select.starts_with('/') && !format.of_rows().needs_rows();
        if (!may_be_object || table.find("field") != nullptr) field_ = table.at("field").text();
        if (const Setting* kept = table.find("only_with")) {
            std::vector<std::string>& names = kept_.emplace();
            for (const Setting* name : kept->one_or_more()) names.push_back(name->text());
        }
    }

    std::string_view key() const override { return "cursor"; }

    PageAddress page_at(PagePosition /*position*/, const std::string& next_page,
                        const std::string& /*url*/) const override {
        if (!field_) return {members_as_fields(next_page)};
        // Only a whole value goes into a body without quotes, so a token cannot add members to it.
        return {{{.name = *field_, .value = next_page, .bare = is_json_ && cursor_as_json(next_page)}}};
    }

    const Locator* next_locator() const override { return token_ ? &*token_ : nullptr; }
    std::string_view cursor_column() const override { return column_; }
    const std::vector<std::string>* fields_kept() const override { return kept_ ? &*kept_ : nullptr; }

    bool leads_on(const std::string& next_page) const override {
        if (next_page.empty() || (is_json_ && has_word("{} []", next_page))) return false;
        return field_ || !members_as_fields(next_page).empty();
    }

private:
    std::optional<Locator> token_;
    std::string column_;
    bool is_json_;
    std::optional<std::string> field_;  // With none, the token is an object of fields.
    std::optional<std::vector<std::string>> kept_;
};

}  // namespace

std::shared_ptr<const Paging> read_cursor_paging(const Setting& setting, const Format& format) {
    if (!setting.is_table())
        throw setting.error(
            R"('cursor' names a field and its value, as in { field = "after", select = "/next" })");
    setting.allow({"field", "select", "attribute", "pattern", "column", "json", "only_with"});
    return std::make_shared<CursorPaging>(setting, format);
}

}  // namespace formsql
