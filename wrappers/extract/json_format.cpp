// The result format for JSON, in which a `select` is a JSON Pointer.

#include <algorithm>

#include "base/text/charset.hpp"
#include "base/text/strings.hpp"
#include "web/formats/json.hpp"
#include "wrappers/extract/row_builder.hpp"
#include "wrappers/extract/signs/json_envelope.hpp"

namespace formsql {
namespace {

struct Pointer final : Path {
    explicit Pointer(const std::string& select) : text(select), steps(parse_json_pointer(select)) {}
    std::string text;
    std::vector<std::string> steps;
};

const std::vector<std::string>& steps_of(const Locator& locator) {
    return static_cast<const Pointer&>(*locator.path).steps;
}

/// The value that a locator points to, which may be null.
std::optional<Json> find(Json json, const Locator& locator) {
    if (!locator.path) return json;
    const Pointer& pointer = static_cast<const Pointer&>(*locator.path);
    try {
        return json.follow(pointer.steps);
    } catch (const Error& error) {
        throw error.prefixed(fmt::format("the JSON Pointer {} cannot match", abridged(pointer.text)));
    }
}

/// Whether a locator names a member of a document that is an array. Many APIs answer with a bare array, and
/// with an object only when they have something else to say.
bool names_a_member_of_a_list(const Json& root, const Locator& locator) {
    if (root.kind() != Json::Kind::Array || !locator.path) return false;
    const std::vector<std::string>& steps = steps_of(locator);
    return !steps.empty() && has_letter(steps.front());
}

/// The body as UTF-8. The charset in the header is used only if the body is not valid UTF-8 already.
DecodedText decoded(HttpResponse& response) {
    const bool plain = is_utf8(response.body);
    return decode_text(std::move(response.body),
                       plain ? std::nullopt : charset_in_content_type(response.content_type()),
                       response.charset);
}

/// Whether an item in which no column was found says that they are all NULL: it is {}, or a column's pointer
/// leads into one of its members.
bool may_be_all_null(const Json& item, const Description& description) {
    const auto enters_a_member = [&](const ColumnSpec& spec) {
        if (!spec.locator.path) return false;
        const std::vector<std::string>& steps = steps_of(spec.locator);
        return steps.size() > 1 && item.find(steps.front());
    };
    return (item.kind() == Json::Kind::Object && item.members().empty()) ||
           std::any_of(description.columns.begin(), description.columns.end(), enters_a_member);
}

/// Whether a value is null, {} or [].
bool is_blank(const Json& json) {
    const Json::Kind kind = json.kind();
    return kind == Json::Kind::Null || (kind == Json::Kind::Object && json.members().empty()) ||
           (kind == Json::Kind::Array && !json.find("0"));
}

void read_json_row(const Json& item, const Description& description, RowBuilder& rows) {
    rows.begin_row();
    bool found = false;
    for (size_t i = 0; i < description.columns.size(); ++i) {
        const std::optional<Json> cell =
            description.schema[i].is_listed() ? find(item, description.columns[i].locator) : std::nullopt;
        found = found || cell;
        if (!cell || cell->kind() == Json::Kind::Null) continue;
        if (is_numeric(description.schema[i].type) && cell->kind() != Json::Kind::String) {
            rows.set_number(i, cell->value());
        } else {
            rows.set_text(i, cell->text());
        }
    }
    if (!found && !may_be_all_null(item, description)) rows.note_row_without_columns();
}

class JsonDocument final : public Document {
public:
    explicit JsonDocument(const DecodedText& body) : json_(body.text), doubt_(body.doubt) {}

    std::optional<std::string> first(const Locator& locator) const override {
        if (names_a_member_of_a_list(json_.root(), locator)) return std::nullopt;
        const std::optional<Json> found = find(json_.root(), locator);
        if (found && found->kind() == Json::Kind::Null && !(locator.reads_null && locator.pattern))
            return std::nullopt;
        if (!found || (found->kind() == Json::Kind::Boolean && found->value() == 0 && !locator.pattern))
            return std::nullopt;
        return locator.refine(found->text());
    }

    bool read_rows(const Description& description, RowBuilder& rows) const override {
        const std::optional<Json> list = find(json_.root(), description.results.rows.value_or(Locator{}));
        const bool is_one_row = description.results.is_one_row;
        if (!list || (is_one_row ? is_blank(*list) : list->kind() != Json::Kind::Array)) return false;
        rows.doubt_characters(doubt_);
        if (json_.had_lone_surrogate())
            rows.warn("the JSON has half of a surrogate pair, which is replaced by U+FFFD");
        for (const Json& item : is_one_row ? std::vector{*list} : list->items())
            read_json_row(item, description, rows);
        return true;
    }

    std::vector<EnvelopeMember> envelope(const Locator& rows) const override {
        return envelope_of(json_.root(), rows.select);
    }

    std::vector<EnvelopeMember> members_of_row(const Locator& row) const override {
        const std::optional<Json> found = json_.root().at(parse_json_pointer(row.select));
        return found ? envelope_of(*found, "") : std::vector<EnvelopeMember>();
    }

    const Json* json() const override { return &json_.root(); }

private:
    JsonText json_;
    std::string doubt_;
};

class JsonFormat final : public Format {
public:
    std::shared_ptr<const Path> compile(const std::string& select) const override {
        return std::make_shared<Pointer>(select);
    }
    void locate_by_name(const std::string& name, ColumnSpec& column) const override {
        column.locator.path = compile(json_pointer_step(name));
    }
    bool takes_one_row() const override { return true; }
    bool needs_rows() const override { return false; }
    std::unique_ptr<Document> parse(HttpResponse& response) const override {
        return std::make_unique<JsonDocument>(decoded(response));
    }
};

}  // namespace

const Format& json_format() {
    static const JsonFormat format;
    return format;
}

}  // namespace formsql
