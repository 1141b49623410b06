// JsonText, a parsed JSON document, and Json, a value in it, with helpers for JSON Pointers. They wrap
// simdjson and keep its header out of other files.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "capabilities/values/value.hpp"

namespace formsql {

constexpr size_t kMaxJsonDepth = 1024;

/// Splits a JSON Pointer (RFC 6901) into its steps. Throws a usage Error if it does not begin with a slash.
std::vector<std::string> parse_json_pointer(std::string_view pointer);

/// Escapes `name` as one step of a JSON Pointer, with its leading slash.
std::string json_pointer_step(std::string_view name);

/// The JSON value with which `text` begins, without what follows it. Only quotes and brackets are looked at.
/// The result is empty if they are not closed.
std::string_view json_value_at_start(std::string_view text);

/// A value in a JsonText. It is valid as long as the JsonText is.
class Json {
public:
    enum class Kind : uint8_t { Null, Boolean, Number, String, Array, Object };

    Kind kind() const;

    bool is_container() const { return kind() == Kind::Array || kind() == Kind::Object; }

    /// Whether it is null, {} or [].
    bool is_blank() const;

    /// Converts to an SQL value. A boolean becomes 1 or 0, and an array or an object becomes its JSON text.
    Value value() const;

    /// A string's content, or else the value as JSON. An integer keeps all its digits.
    std::string text() const;

    /// The items of an array; empty for any other kind.
    std::vector<Json> items() const;
    /// The members of an object; empty for any other kind.
    std::vector<std::pair<std::string_view, Json>> members() const;

    /// Finds an object's member by its name, or an array's item by its position, in which -1 is the last. Of
    /// two members with one name, the last counts.
    std::optional<Json> find(std::string_view step) const;
    std::optional<Json> at(const std::vector<std::string>& steps) const;

    /// Like at(), but throws a source Error for a step that is miswritten and so can never match, such as a
    /// name where there is an array. An empty array takes any step, since it is how PHP writes an empty
    /// object.
    std::optional<Json> follow(const std::vector<std::string>& steps) const;

private:
    friend struct JsonAccess;

    struct {
        const void* document;
        size_t position;
    } element_{};
};

class JsonText {
public:
    /// Parses UTF-8 text. Throws a source Error that says why if it is not JSON.
    explicit JsonText(const std::string& text);

    const Json& root() const { return root_; }

    /// Whether a string had half of a surrogate pair, which was replaced by U+FFFD.
    bool had_lone_surrogate() const { return had_lone_surrogate_; }

private:
    std::shared_ptr<const void> document_;
    Json root_;
    bool had_lone_surrogate_ = false;
};

}  // namespace formsql
