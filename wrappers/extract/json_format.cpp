// The result formats for JSON and JSON Lines, in which a `select` is a JSON Pointer. JSON Lines are read as
// an array of the lines.

#include <algorithm>
#include <span>

#include "base/text/charset.hpp"
#include "base/text/strings.hpp"
#include "web/formats/json_lines.hpp"
#include "wrappers/extract/json_rows.hpp"
#include "wrappers/extract/signs/json_envelope.hpp"

namespace formsql {
namespace {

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

/// The text of a value, as a locator of [results] reads it.
std::optional<std::string> text_for(const Locator& locator, const Json& value) {
    if (value.kind() == Json::Kind::Null && !(locator.reads_null && locator.pattern)) return std::nullopt;
    if (value.kind() == Json::Kind::Boolean && value.value() == 0 && !locator.pattern) return std::nullopt;
    return locator.refine(value.text());
}

/// Of the values for which a wildcard stands, the last with a text counts, since it is the latest word.
std::optional<std::string> text_along(const Locator& locator, Json value,
                                      std::span<const std::string> steps) {
    for (; !steps.empty() && !is_wildcard(steps.front(), value); steps = steps.subspan(1)) {
        const std::optional<Json> next = value.follow({steps.front()});
        if (!next) return std::nullopt;
        value = *next;
    }
    if (steps.empty()) return text_for(locator, value);
    std::vector<Json> children = value.items();
    for (const auto& member : value.members()) children.push_back(member.second);
    for (auto child = children.rbegin(); child != children.rend(); ++child) {
        if (std::optional<std::string> text = text_along(locator, *child, steps.subspan(1))) return text;
    }
    return std::nullopt;
}

class JsonDocument final : public Document {
public:
    JsonDocument(const DecodedText& body, bool is_lines)
        : json_(is_lines ? parse_json_lines(body.text) : JsonText(body.text)),
          doubt_(body.doubt),
          is_lines_(is_lines) {}

    std::optional<std::string> first(const Locator& locator) const override {
        if (names_a_member_of_a_list(json_.root(), locator)) return std::nullopt;
        try {
            return text_along(locator, json_.root(), steps_of(locator));
        } catch (const Error& error) {
            throw error.prefixed(fmt::format("the JSON Pointer {} cannot match", abridged(locator.select)));
        }
    }

    std::vector<std::string> contents(const Locator& locator) const override {
        const std::vector<std::string>& steps = steps_of(locator);
        const auto star = std::find(steps.begin(), steps.end(), kJsonWildcard);
        const std::optional<Json> parent =
            star != steps.end() ? json_.root().at({steps.begin(), star}) : std::nullopt;
        if (parent && is_wildcard(*star, *parent) && parent->items().size() + parent->members().size() > 1)
            throw source_error(
                "`embedded` matches several values; read them as `rows`, with markup = true or a `pattern` "
                "for each column");
        return Document::contents(locator);
    }

    std::vector<std::string> cursors(const Locator& cursor, const Locator& rows) const override {
        const std::vector<std::string>& steps = steps_of(cursor);
        const auto last =
            std::mismatch(steps.begin(), steps.end(), steps_of(rows).begin(), steps_of(rows).end()).first;
        const std::optional<Json> list =
            last != steps.end() && *last == "-1" ? json_.root().at({steps.begin(), last}) : std::nullopt;
        if (!list) return {};
        const std::vector<std::string> rest(last + 1, steps.end());
        std::vector<std::string> texts;
        for (const Json& item : list->items()) {
            const std::optional<Json> value = item.at(rest);
            texts.push_back(value ? text_for(cursor, *value).value_or("") : "");
        }
        return texts;
    }

    bool read_rows(const Description& description, RowBuilder& rows) const override {
        rows.doubt_characters(doubt_);
        const bool is_list = read_json_rows(json_.root(), is_lines_, description, rows);
        if (json_.had_lone_surrogate())
            rows.warn("the JSON has half of a surrogate pair, which is replaced by U+FFFD");
        return is_list;
    }

    std::vector<EnvelopeMember> envelope(const Locator& rows) const override {
        return envelope_of(json_.root(), rows.select);
    }

    std::vector<EnvelopeMember> members_of_row(const Locator& row) const override {
        const std::optional<Json> found = json_.root().at(steps_of(row));
        return found ? envelope_of(*found, "") : std::vector<EnvelopeMember>();
    }

    const Json* json() const override { return &json_.root(); }

private:
    JsonText json_;
    std::string doubt_;
    bool is_lines_;
};

class JsonFormat final : public Format {
public:
    explicit JsonFormat(bool is_lines) : is_lines_(is_lines) {}

    /// In JSON Lines, a pointer that begins with a name applies to each line.
    std::shared_ptr<const Path> compile(const std::string& select) const override {
        std::vector<std::string> steps = parse_json_pointer(select);
        if (is_lines_ && !steps.empty() && has_letter(steps.front()))
            steps.insert(steps.begin(), std::string(kJsonWildcard));
        return std::make_shared<JsonPath>(select, RelativePointer{.steps = std::move(steps)});
    }

    std::shared_ptr<const Path> compile_cell(const std::string& select) const override {
        return std::make_shared<JsonPath>(select, RelativePointer::parse(select));
    }

    void check_items(const Locator& items, const Locator& rows) const override {
        if (step_of_items(items, rows)) return;
        throw usage_error("'items' must be the part of 'rows' before one of its *, or all of it: \"{}\"",
                          rows.select);
    }

    void locate_by_name(const std::string& name, ColumnSpec& column) const override {
        column.locator.path = compile_cell(json_pointer_step(name));
    }
    bool is_tree() const override { return true; }
    bool needs_rows() const override { return false; }
    std::unique_ptr<Document> parse(HttpResponse& response) const override {
        return std::make_unique<JsonDocument>(decoded(response), is_lines_);
    }

private:
    bool is_lines_;
};

}  // namespace

const Format& json_format() {
    static const JsonFormat format(false);
    return format;
}

const Format& json_lines_format() {
    static const JsonFormat format(true);
    return format;
}

}  // namespace formsql
