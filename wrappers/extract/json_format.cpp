// The result format for JSON, in which a `select` is a JSON Pointer.

#include "base/text/charset.hpp"
#include "web/formats/json.hpp"
#include "wrappers/extract/row_builder.hpp"

namespace formsql {
namespace {

struct Pointer final : Path {
    explicit Pointer(const std::string& select) : steps(parse_json_pointer(select)) {}
    std::vector<std::string> steps;
};

std::optional<Json> find(Json json, const Locator& locator) {
    const std::optional<Json> found =
        locator.path ? json.at(static_cast<const Pointer&>(*locator.path).steps) : json;
    return found && found->kind() != Json::Kind::Null ? found : std::nullopt;
}

/// The body as UTF-8. The charset in the header is used only if the body is not valid UTF-8 already.
std::string decoded(HttpResponse& response) {
    const bool plain = is_utf8(response.body);
    return decode_text(std::move(response.body),
                       plain ? std::nullopt : charset_in_content_type(response.content_type()))
        .text;
}

class JsonDocument final : public Document {
public:
    explicit JsonDocument(HttpResponse& response) : json_(decoded(response)) {}

    std::optional<std::string> first(const Locator& locator) const override {
        const std::optional<Json> found = find(json_.root(), locator);
        if (!found || (found->kind() == Json::Kind::Boolean && found->value() == 0 && !locator.pattern))
            return std::nullopt;
        return locator.refine(found->text());
    }

    bool read_rows(const Description& description, RowBuilder& rows) const override {
        const std::optional<Json> list = find(json_.root(), description.results.rows.value_or(Locator{}));
        if (!list || list->kind() != Json::Kind::Array) return false;
        for (const Json& item : list->items()) {
            rows.begin_row();
            for (size_t i = 0; i < description.columns.size(); ++i) {
                const std::optional<Json> cell =
                    description.schema[i].shown ? find(item, description.columns[i].locator) : std::nullopt;
                if (!cell) continue;
                if (is_numeric(description.schema[i].type) && cell->value().is_number()) {
                    rows.set_number(i, cell->value());
                } else {
                    rows.set_text(i, cell->text());
                }
            }
        }
        return true;
    }

    const Json* json() const override { return &json_.root(); }

private:
    JsonText json_;
};

class JsonFormat final : public Format {
public:
    std::shared_ptr<const Path> compile(const std::string& select) const override {
        return std::make_shared<Pointer>(select);
    }
    void locate_by_name(const std::string& name, ColumnSpec& column) const override {
        column.locator.path = compile(json_pointer_step(name));
    }
    bool needs_rows() const override { return false; }
    std::unique_ptr<Document> parse(HttpResponse& response) const override {
        return std::make_unique<JsonDocument>(response);
    }
};

}  // namespace

const Format& json_format() {
    static const JsonFormat format;
    return format;
}

}  // namespace formsql
