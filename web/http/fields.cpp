#include "web/http/fields.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/hash.hpp"
#include "base/text/charset.hpp"
#include "base/text/files.hpp"
#include "base/text/json_escape.hpp"
#include "base/text/strings.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

std::string json_value(const Fields& same_name) {
    std::vector<std::string> items;
    for (const Field& field : same_name) items.push_back(field.bare ? field.value : json_string(field.value));
    return items.size() > 1 || same_name.front().in_list ? "[" + join(items, ",") + "]" : items.front();
}

/// Encodes fields as a JSON object. A name such as "/filter/city" is a path into nested objects.
std::string json_object(Fields fields) {
    std::vector<std::string> members;
    while (!fields.empty()) {
        const std::string name = top_member(fields.front().name);
        const auto end = std::stable_partition(fields.begin(), fields.end(),
                                               [&](const Field& f) { return top_member(f.name) == name; });
        Fields group(fields.begin(), end);
        fields.erase(fields.begin(), end);
        const bool nested = std::all_of(group.begin(), group.end(),
                                        [&](const Field& f) { return f.name.size() > name.size() + 1; });
        for (Field& field : group) field.name.erase(0, name.size() + 1);
        members.push_back(json_string(name) + ":" + (nested ? json_object(group) : json_value(group)));
    }
    return "{" + join(members, ",") + "}";
}

Body multipart(const Fields& fields, const std::string& charset) {
    // The boundary must not occur in the content, and content cannot easily be made to contain its own hash.
    const std::string boundary =
        fmt::format("----formsql{:016x}", stable_hash(form_encoded(fields, charset)));
    std::string bytes;
    for (const Field& field : fields) {
        std::string name = encode_text(field.name, charset);
        name = replace_all(replace_all(replace_all(name, "\n", "%0A"), "\r", "%0D"), "\"", "%22");
        const char* file = field.is_file ? "; filename=\"\"\r\nContent-Type: application/octet-stream" : "";
        bytes += fmt::format("--{}\r\nContent-Disposition: form-data; name=\"{}\"{}\r\n\r\n{}\r\n", boundary,
                             name, file, encode_text(field.value, charset));
    }
    return {"multipart/form-data; boundary=" + boundary, bytes + "--" + boundary + "--\r\n"};
}

Body plain_text(const Fields& fields, const std::string& charset) {
    std::string text;
    for (const Field& field : fields) text += field.name + "=" + field.value + "\r\n";
    return {"text/plain", encode_text(text, charset)};
}

}  // namespace

bool has_field(const Fields& fields, std::string_view name) {
    return std::any_of(fields.begin(), fields.end(), [&](const Field& field) { return field.name == name; });
}

std::string value_of(const Fields& fields, std::string_view name) {
    const auto found =
        std::find_if(fields.begin(), fields.end(), [&](const Field& field) { return field.name == name; });
    return found != fields.end() ? found->value : "";
}

void override_fields(Fields& fields, const Fields& replacements) {
    Fields result;
    const auto add_all_named = [&](const std::string& name) {
        if (has_field(result, name)) return;
        std::copy_if(replacements.begin(), replacements.end(), std::back_inserter(result),
                     [&](const Field& f) { return f.name == name; });
    };
    for (const Field& field : fields) {
        if (has_field(replacements, field.name)) {
            add_all_named(field.name);
        } else {
            result.push_back(field);
        }
    }
    for (const Field& field : replacements) add_all_named(field.name);
    fields = std::move(result);
}

std::string top_member(const std::string& name) {
    return name.starts_with('/') ? name.substr(1, name.find('/', 1) - 1) : name;
}

Body encode_body(const Fields& fields, BodyType type, const std::string& charset) {
    switch (type) {
        case BodyType::Json: return {"application/json", json_object(fields)};
        case BodyType::Multipart: return multipart(fields, charset);
        case BodyType::PlainText: return plain_text(fields, charset);
        case BodyType::Form: break;
    }
    return {"application/x-www-form-urlencoded", form_encoded(fields, charset)};
}

std::string form_encoded(std::string_view bytes) {
    std::string text;
    for (const char c : bytes) {
        if (is_letter(c) || is_digit(c) || c == '*' || c == '-' || c == '.' || c == '_') {
            text += c;
        } else {
            text += c == ' ' ? "+" : fmt::format("%{:02X}", static_cast<unsigned char>(c));
        }
    }
    return text;
}

std::string form_encoded(const Fields& fields, const std::string& charset) {
    std::string text;
    for (const Field& field : fields) {
        if (!text.empty()) text += '&';
        text += form_encoded(encode_text(field.name, charset)) + "=" +
                form_encoded(encode_text(field.value, charset));
    }
    return text;
}

Fields form_decoded(std::string_view query) {
    const auto decoded = [](std::string_view text) { return percent_decoded(replace_all(text, "+", " ")); };
    Fields fields;
    for (const std::string_view pair : split(query, '&')) {
        const size_t equals = std::min(pair.find('='), pair.size());
        if (!pair.empty())
            fields.push_back(
                {decoded(pair.substr(0, equals)), decoded(pair.substr(std::min(equals + 1, pair.size())))});
    }
    return fields;
}

}  // namespace formsql
