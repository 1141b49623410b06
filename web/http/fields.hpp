// Field, one name and value that a form or an API request sends, and the encoding of fields as a query string
// or a request body.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace formsql {

struct Field {
    std::string name;
    std::string value;
    bool bare = false;     ///< In JSON, the value is written without quotes, as a number or a boolean.
    bool in_list = false;  ///< In JSON, the value is an item of an array, even if it is the only one.
    bool is_file = false;  ///< In a multipart body, the field is a file input with no file chosen.

    bool operator==(const Field& other) const = default;
};

using Fields = std::vector<Field>;

bool has_field(const Fields& fields, std::string_view name);

/// The first value of a field; empty if there is none.
std::string value_of(const Fields& fields, std::string_view name);

/// Replaces all fields that share a name with one of `replacements`. Replacements with new names go last.
void override_fields(Fields& fields, const Fields& replacements);

/// The member of a JSON body that a field goes in: "filter" for "/filter/city", and "city" for "city".
std::string top_member(const std::string& name);

enum class BodyType : uint8_t { Form, Json, Multipart, PlainText };

struct Body {
    std::string content_type;
    std::string bytes;

    bool operator==(const Body& other) const = default;
};

Body encode_body(const Fields& fields, BodyType type, const std::string& charset);

/// These functions encode and decode application/x-www-form-urlencoded.
std::string form_encoded(std::string_view bytes);
std::string form_encoded(const Fields& fields, const std::string& charset);
Fields form_decoded(std::string_view query);

}  // namespace formsql
