#include "web/client/excerpt.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text/charset.hpp"
#include "base/text/regex.hpp"
#include "web/formats/json.hpp"
#include "web/html/html_page.hpp"
#include "web/html/selector.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxExcerptBytes = 300;
constexpr size_t kMaxBytesRead = 100'000;
constexpr int kMaxMessageDepth = 6;
constexpr size_t kMaxMessageParts = 6;

std::string as_line(std::string_view text) {
    return abridged(squeezed(abridged(trimmed(text), kMaxBytesRead)), kMaxExcerptBytes);
}

bool names_a_message(std::string_view name) {
    static const Regex message(
        R"((?i).*(?:errors?|messages?|msg|exception|fault|error_?description)|details?|reason|hint|note|information)");
    return message.matches_whole(name);
}

/// Whether a member of an error says where it arose, and not what it is.
bool names_a_place(std::string_view name) {
    return has_word("documentation_url extensions locations path stack stacktrace trace traceback",
                    folded(name));
}

void collect_messages(const Json& json, bool is_in_message, int depth, std::vector<std::string>& parts) {
    if (depth > kMaxMessageDepth || parts.size() == kMaxMessageParts) return;
    if (json.kind() == Json::Kind::String) {
        const std::string text = as_line(json.text());
        if (is_in_message && !text.empty() && std::find(parts.begin(), parts.end(), text) == parts.end())
            parts.push_back(text);
    }
    for (const Json& item : json.items()) collect_messages(item, is_in_message, depth + 1, parts);
    for (const auto& [name, value] : json.members()) {
        if (!names_a_place(name))
            collect_messages(value, is_in_message || names_a_message(name), depth + 1, parts);
    }
}

std::string main_text(const Element& document) {
    for (const char* select : {"[role=alert], .error, .errorlist, .errornote, .alert-danger, #error",
                               "main, [role=main], #content, #main", "body"}) {
        for (const Element* element : Selector(select).all(document)) {
            if (std::string text = as_line(element->text()); !text.empty()) return text;
        }
    }
    return "";
}

}  // namespace

std::string message_in(const Json& json) {
    std::vector<std::string> parts;
    collect_messages(json, false, 0, parts);
    return as_line(join(parts, ": "));
}

std::string excerpt_of(const Json& json) {
    const std::string message = message_in(json);
    return message.empty() ? as_line(json.text()) : message;
}

std::string excerpt_of(const Element& document) {
    const Element* heading = document.below("title");
    const std::string title = heading != nullptr ? heading->text() : "";
    std::string text = main_text(document);
    if (text.find(title) != std::string::npos) return text;
    return as_line(text.empty() ? title : title + ": " + text);
}

std::string excerpt_of(const HttpResponse& response) {
    HttpResponse head = head_of(response);
    const std::string text = decode_text(head.body, charset_in_content_type(head.content_type())).text;
    if (text.find('\0') != std::string::npos) return "";
    const std::string_view start = trimmed(text);
    try {
        if (start.starts_with('{') || start.starts_with('[')) return excerpt_of(JsonText(text).root());
        if (start.starts_with('<')) {
            // This keeps apart the texts of adjacent elements, which in XML are not blocks.
            head.body = replace_all(head.body, "><", "> <");
            return excerpt_of(HtmlPage(head).document());
        }
    } catch (const Error&) {
        // It is not what it seemed to be, so it is quoted as plain text.
    }
    return as_line(text);
}

HttpResponse head_of(const HttpResponse& response) {
    return {response.url, response.status, response.headers, abridged(response.body, kMaxBytesRead)};
}

std::string quotation(const std::string& excerpt) {
    return excerpt.empty() ? "" : fmt::format(". The site says: \"{}\"", excerpt);
}

}  // namespace formsql
