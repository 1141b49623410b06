#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "capabilities/values/value.hpp"

namespace formsql {

constexpr size_t kMaxJsonDepth = 1024;

/// A JSON Pointer (RFC 6901), split into its steps. Throws a usage Error.
std::vector<std::string> parse_json_pointer(std::string_view pointer);

/// One step of a JSON Pointer, with its slash.
std::string json_pointer_step(std::string_view name);

/// A value in a JsonText, valid as long as that is. It keeps simdjson's header out of other files.
class Json {
public:
    enum class Kind : uint8_t { Null, Boolean, Number, String, Array, Object };

    Kind kind() const;

    /// A number or a string; a boolean as 1 or 0; an array or an object as its text.
    Value value() const;

    /// A string's content, or else the value as JSON.
    std::string text() const;

    /// These two are empty for any other kind.
    std::vector<Json> items() const;
    std::vector<std::pair<std::string_view, Json>> members() const;

    /// A member, or an item by its position.
    std::optional<Json> find(std::string_view step) const;
    std::optional<Json> at(const std::vector<std::string>& steps) const;

private:
    friend struct JsonAccess;

    struct {
        const void* document;
        size_t position;
    } element_{};
};

class JsonText {
public:
    /// Throws a source Error that says why the UTF-8 is not JSON.
    explicit JsonText(const std::string& text);

    Json root() const { return root_; }

private:
    std::shared_ptr<const void> document_;
    Json root_;
};

}  // namespace formsql
