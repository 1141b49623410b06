// The compiled forms of a `select` in JSON.
#pragma once

#include "web/formats/json_trail.hpp"
#include "wrappers/description/format.hpp"

namespace formsql {

/// The step of a pointer that stands for each member or item, unless there is a member of this name.
constexpr std::string_view kJsonWildcard = "*";

struct JsonPath final : Path {
    JsonPath(std::string select, RelativePointer compiled)
        : text(std::move(select)), pointer(std::move(compiled)) {}

    std::string text;
    RelativePointer pointer;  ///< Only that of a column can go up.
};

inline const JsonPath& json_path_of(const Locator& locator) {
    static const JsonPath whole("", {});
    return locator.path ? static_cast<const JsonPath&>(*locator.path) : whole;
}

inline const std::vector<std::string>& steps_of(const Locator& locator) {
    return json_path_of(locator).pointer.steps;
}

inline bool is_wildcard(const std::string& step, const Json& parent) {
    return step == kJsonWildcard && (parent.kind() != Json::Kind::Object || !parent.find(step));
}

}  // namespace formsql
