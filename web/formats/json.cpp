#include "web/formats/json.hpp"

#include <simdjson.h>

#include <bit>

#include "base/error.hpp"
#include "base/text/strings.hpp"
#include "base/text/units.hpp"

namespace formsql {

namespace dom = simdjson::dom;

struct JsonAccess {
    static dom::element open(const Json& json) { return std::bit_cast<dom::element>(json); }
    static Json wrap(dom::element element) { return std::bit_cast<Json>(element); }
};

std::vector<std::string> parse_json_pointer(std::string_view pointer) {
    std::vector<std::string> steps;
    if (pointer.empty()) return steps;
    if (pointer.front() != '/')
        throw usage_error("a JSON Pointer begins with a slash, as in \"/{}\"",
                          replace_all(pointer, ".", "/"));
    for (const std::string_view step : split(pointer.substr(1), '/'))
        steps.push_back(replace_all(replace_all(step, "~1", "/"), "~0", "~"));
    return steps;
}

std::string json_pointer_step(std::string_view name) {
    return "/" + replace_all(replace_all(name, "~", "~0"), "/", "~1");
}

Json::Kind Json::kind() const {
    switch (JsonAccess::open(*this).type()) {
        case dom::element_type::NULL_VALUE: return Kind::Null;
        case dom::element_type::BOOL: return Kind::Boolean;
        case dom::element_type::STRING: return Kind::String;
        case dom::element_type::ARRAY: return Kind::Array;
        case dom::element_type::OBJECT: return Kind::Object;
        default: return Kind::Number;
    }
}

Value Json::value() const {
    const dom::element element = JsonAccess::open(*this);
    if (element.is_null()) return {};
    if (element.is_bool()) return element.get_bool().value_unsafe() ? 1 : 0;
    if (element.is_int64()) return element.get_int64().value_unsafe();
    return element.is_number() ? Value(element.get_double().value_unsafe()) : Value(text());
}

std::string Json::text() const {
    const dom::element element = JsonAccess::open(*this);
    if (element.type() == dom::element_type::DOUBLE)
        return fmt::format("{:#}", element.get_double().value_unsafe());
    return element.is_string() ? std::string(element.get_string().value_unsafe()) : simdjson::minify(element);
}

std::vector<Json> Json::items() const {
    std::vector<Json> all;
    if (dom::array array; JsonAccess::open(*this).get(array) == simdjson::SUCCESS) {
        for (const dom::element item : array) all.push_back(JsonAccess::wrap(item));
    }
    return all;
}

std::vector<std::pair<std::string_view, Json>> Json::members() const {
    std::vector<std::pair<std::string_view, Json>> all;
    if (dom::object object; JsonAccess::open(*this).get(object) == simdjson::SUCCESS) {
        for (const auto [name, member] : object) all.emplace_back(name, JsonAccess::wrap(member));
    }
    return all;
}

std::optional<Json> Json::find(std::string_view step) const {
    const dom::element element = JsonAccess::open(*this);
    const std::optional<int64_t> position = element.is_array() ? parse_integer(step) : std::nullopt;
    dom::element found;
    const auto result = position ? element.at(static_cast<size_t>(*position)) : element.at_key(step);
    return result.get(found) == simdjson::SUCCESS ? std::optional(JsonAccess::wrap(found)) : std::nullopt;
}

std::optional<Json> Json::at(const std::vector<std::string>& steps) const {
    std::optional<Json> found = *this;
    for (size_t i = 0; i < steps.size() && found; ++i) found = found->find(steps[i]);
    return found;
}

JsonText::JsonText(const std::string& text) {
    static_assert(kMaxJsonDepth == simdjson::DEFAULT_MAX_DEPTH);
    const auto document = std::make_shared<dom::document>();
    dom::element root;
    dom::parser parser;
    const simdjson::error_code error = parser.parse_into_document(*document, text).get(root);
    if (error == simdjson::DEPTH_ERROR) throw source_error("the JSON nests more than {} deep", kMaxJsonDepth);
    if (error != simdjson::SUCCESS) {
        throw source_error("it is not JSON ({}); it begins: {}", abridged(simdjson::error_message(error), 60),
                           abridged(squeezed(text.substr(0, 200))));
    }
    document_ = document;
    root_ = JsonAccess::wrap(root);
}

}  // namespace formsql
