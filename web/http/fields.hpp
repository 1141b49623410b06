#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace formsql {

/// One name and value of a request.
struct Field {
    std::string name;
    std::string value;
    bool bare = false;     ///< in JSON, a number or a boolean
    bool in_list = false;  ///< in JSON, an item of an array
    bool is_file = false;  ///< in a multipart body, a file that was not chosen

    bool operator==(const Field& other) const = default;
};

using Fields = std::vector<Field>;

bool has_field(const Fields& fields, std::string_view name);

/// The first value of a field; empty if there is none.
std::string value_of(const Fields& fields, std::string_view name);

/// Puts `replacements` in place of all fields with their names; those with new names go last.
void override_fields(Fields& fields, const Fields& replacements);

enum class BodyType : uint8_t { Form, Json, Multipart, PlainText };

struct Body {
    std::string content_type;
    std::string bytes;
};

Body encode_body(const Fields& fields, BodyType type, const std::string& charset);

/// application/x-www-form-urlencoded.
std::string form_encoded(std::string_view bytes);
std::string form_encoded(const Fields& fields, const std::string& charset);
Fields form_decoded(std::string_view query);

}  // namespace formsql
