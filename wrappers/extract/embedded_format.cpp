// The result format for a document inside another: JSON in a script, an attribute or a callback, or HTML in a
// member of a JSON answer. The locators of [results] reach both, since a JSON Pointer begins with a slash and
// a CSS selector cannot.

#include <algorithm>

#include "base/text/charset.hpp"
#include "web/formats/js_string.hpp"
#include "web/formats/json_lines.hpp"
#include "web/html/html_page.hpp"
#include "wrappers/extract/formats.hpp"
#include "wrappers/extract/row_builder.hpp"

namespace formsql {
namespace {

/// Where the inner document is, and what it is.
struct Embedding {
    Locator place;
    const Format& inner;

    bool is_in_json() const { return place.select.starts_with('/'); }
    bool holds_json() const { return &inner == &json_format() || &inner == &json_lines_format(); }

    /// Whether a `select` of [results] is for the outer document.
    bool is_outer(const std::string& select) const {
        if (select.empty()) return false;
        if (is_in_json()) return select.starts_with('/') && (inner.is_html() || !inner.is_tree());
        return holds_json() && !select.starts_with('/');
    }
};

/// The JSON with which a piece of a script begins. A regular expression cannot pair brackets, so a pattern
/// need only find the start. A string literal there is the argument of JSON.parse().
std::string json_in_script(std::string_view script) {
    script = trimmed(script);
    if (std::optional<std::string> literal = take_js_string(script)) return std::move(*literal);
    const std::string_view value = json_value_at_start(script);
    return std::string(value.empty() ? script : value);
}

/// The text of the inner document; nothing if it is not there.
std::optional<std::string> embedded_text(const Embedding& embedding, const Document& outer) {
    std::vector<std::string> texts;
    for (std::string& content : outer.contents(embedding.place)) {
        std::optional<std::string> text = embedding.place.refine(std::move(content));
        if (text && embedding.place.pattern && &embedding.inner == &json_format())
            text = json_in_script(*text);
        if (text && (embedding.is_in_json() || !trimmed(*text).empty())) texts.push_back(std::move(*text));
    }
    if (texts.empty()) return std::nullopt;
    if (texts.size() > 1 && &embedding.inner == &json_lines_format())
        return kRecordSeparator + join(texts, std::string{'\n', kRecordSeparator});
    if (std::adjacent_find(texts.begin(), texts.end(), std::not_equal_to()) == texts.end())
        return std::move(texts.front());
    throw source_error(
        "`embedded` matches {} elements; choose one with `select` or `pattern`, or set format = \"jsonl\" if "
        "each is a row",
        texts.size());
}

class EmbeddedDocument final : public Document {
public:
    EmbeddedDocument(const Embedding& embedding, HttpResponse& response) : embedding_(embedding) {
        const std::string url = response.url;
        outer_ = outer_format(response).parse(response);
        std::optional<std::string> text = embedded_text(embedding, *outer_);
        if (!text) return;
        is_blank_ = trimmed(*text).empty();
        HttpResponse inner =
            embedding.inner.is_html()
                ? html_fragment(std::move(*text), url)
                : HttpResponse{.url = url, .body = std::move(*text), .charset = std::string(kUtf8)};
        try {
            inner_ = embedding.inner.parse(inner);
        } catch (const Error& error) {
            throw error.prefixed("what `embedded` finds");
        }
    }

    /// A pattern with no `select` is tried on both documents.
    std::optional<std::string> first(const Locator& locator) const override {
        const Document* document = document_for(locator);
        const std::optional<std::string> text = document != nullptr ? document->first(locator) : std::nullopt;
        return text || !locator.select.empty() ? text : outer_->first(locator);
    }

    std::optional<std::string> link(const Locator& locator) const override {
        const Document* document = document_for(locator);
        return document != nullptr && !locator.select.empty() ? document->link(locator) : first(locator);
    }

    std::optional<HttpRequest> submission(const Locator& locator) const override {
        const Document* document = document_for(locator);
        return document != nullptr ? document->submission(locator) : std::nullopt;
    }

    std::vector<std::string> cursors(const Locator& cursor, const Locator& rows) const override {
        return inner_ && !embedding_.is_outer(cursor.select) ? inner_->cursors(cursor, rows)
                                                             : std::vector<std::string>();
    }

    bool finds_elements(const Locator& locator) const override {
        const Document* document = document_for(locator);
        return document != nullptr && document->finds_elements(locator);
    }

    /// A member of JSON that is there and blank is as good as an empty list.
    bool read_rows(const Description& description, RowBuilder& rows) const override {
        return inner_ && (inner_->read_rows(description, rows) || is_blank_);
    }

    std::vector<EnvelopeMember> envelope(const Locator& rows) const override {
        std::vector<EnvelopeMember> members = outer_->envelope(embedding_.place);
        if (!inner_) return members;
        for (EnvelopeMember& member : inner_->envelope(rows)) members.push_back(std::move(member));
        return members;
    }

    std::vector<EnvelopeMember> members_of_row(const Locator& row) const override {
        return inner_ ? inner_->members_of_row(row) : std::vector<EnvelopeMember>();
    }

    bool lacks_embedded() const override { return !inner_; }
    const Element* html() const override {
        return inner_ && inner_->html() != nullptr ? inner_->html() : outer_->html();
    }
    const Json* json() const override {
        return inner_ && inner_->json() != nullptr ? inner_->json() : outer_->json();
    }

private:
    /// A callback is plain text, which the format for CSV can search.
    const Format& outer_format(const HttpResponse& response) const {
        if (embedding_.is_in_json()) return json_format();
        const bool is_page = is_html(response) && trimmed(response.body).starts_with('<');
        return is_page || embedding_.place.path ? html_format() : csv_format();
    }

    const Document* document_for(const Locator& locator) const {
        return embedding_.is_outer(locator.select) ? outer_.get() : inner_.get();
    }

    const Embedding& embedding_;
    std::unique_ptr<Document> outer_;
    std::unique_ptr<Document> inner_;  // Null if it is not there.
    bool is_blank_ = false;
};

class EmbeddedFormat final : public Format {
public:
    explicit EmbeddedFormat(Embedding embedding) : embedding_(std::move(embedding)) {}

    std::shared_ptr<const Path> compile(const std::string& select) const override {
        if (!embedding_.is_outer(select)) return embedding_.inner.compile(select);
        return (embedding_.is_in_json() ? json_format() : html_format()).compile(select);
    }
    const Format& of_rows() const override { return embedding_.inner; }
    void locate_by_name(const std::string& name, ColumnSpec& column) const override {
        embedding_.inner.locate_by_name(name, column);
    }
    std::unique_ptr<Document> parse(HttpResponse& response) const override {
        return std::make_unique<EmbeddedDocument>(embedding_, response);
    }

private:
    Embedding embedding_;
};

}  // namespace

std::shared_ptr<const Format> read_embedding(const Setting& setting, const Format& inner) {
    const std::string select = setting.is_table() ? setting.text_or("select") : setting.text();
    Locator place = read_locator(setting, select.starts_with('/') ? json_format() : html_format());
    if (!place.header.empty())
        throw setting.error("'embedded' looks in the body; give a selector or a pattern");
    if (!place.attribute.empty() && (!place.path || select.starts_with('/')))
        throw setting.error("'attribute' needs a CSS selector in 'select'");
    if (inner.is_html() && !select.starts_with('/') && !place.pattern && place.attribute.empty() &&
        select.find("script") == std::string::npos) {
        throw setting.error(
            "'embedded' needs format = \"json\" for JSON in a page, or a JSON Pointer for HTML in JSON");
    }
    // Sites break their JSON into lines at will, so a dot matches a line break too.
    if (place.pattern) place.pattern = Regex("(?s)" + setting.at("pattern").text());
    return std::make_shared<EmbeddedFormat>(Embedding{std::move(place), inner});
}

}  // namespace formsql
