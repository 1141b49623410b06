#include "web/formats/json.hpp"

#include <simdjson.h>

#include <algorithm>
#include <bit>

#include "base/error.hpp"
#include "base/text/strings.hpp"
#include "base/text/units.hpp"
#include "capabilities/values/decimal.hpp"
#include "web/formats/json_repair.hpp"

namespace formsql {

namespace dom = simdjson::dom;

struct JsonAccess {
    static dom::element open(const Json& json) { return std::bit_cast<dom::element>(json); }
    static Json wrap(dom::element element) { return std::bit_cast<Json>(element); }
};

namespace {

// simdjson holds a number that is too large for it as a string that begins with this byte. No other string
// can, since the byte is not UTF-8.
constexpr char kNumberMark = '\xFF';

std::optional<std::string_view> large_number(dom::element element) {
    std::string_view text;
    const bool is_marked = element.get(text) == simdjson::SUCCESS && text.starts_with(kNumberMark);
    return is_marked ? std::optional(text.substr(1)) : std::nullopt;
}

/// Puts the mark into the spare byte of each string that stands for a number.
void mark_numbers(dom::element element, const std::vector<size_t>& numbers, size_t& strings) {
    if (dom::array array; element.get(array) == simdjson::SUCCESS) {
        for (const dom::element item : array) mark_numbers(item, numbers, strings);
    } else if (dom::object object; element.get(object) == simdjson::SUCCESS) {
        for (const auto member : object) mark_numbers(member.value, numbers, ++strings);
    } else if (element.is_string() && std::binary_search(numbers.begin(), numbers.end(), strings++)) {
        *const_cast<char*>(element.get_c_str().value_unsafe()) = kNumberMark;
    }
}

/// Takes the quotes and the mark off each large number in a JSON text.
std::string unmarked(const std::string& json) {
    const std::vector<std::string_view> parts = split(json, kNumberMark);
    std::string text(parts.front());
    for (size_t i = 1; i < parts.size(); ++i) {
        const size_t quote = parts[i].find('"');
        text.pop_back();
        text.append(parts[i].substr(0, quote)).append(parts[i].substr(quote + 1));
    }
    return text;
}

/// Throws if `step`, which found nothing in `parent`, is miswritten.
void check_missed_step(const Json& parent, const std::string& step) {
    if (parent.kind() == Json::Kind::Array && !parse_integer(step) && parent.find("0")) {
        throw source_error("'{}' is no index of an array; write 0 for its first item, or -1 for its last",
                           abridged(step));
    }
    // A step such as "items[0]" or "user.name" is JavaScript's way of writing two.
    const size_t mark = step.find_first_of(".[");
    if (mark == std::string::npos) return;
    const std::string name = step.substr(0, mark);
    const std::string inner = step.substr(mark + 1, step.find_first_of(".[]", mark + 1) - mark - 1);
    if (parent.at({name, inner}))
        throw source_error("nothing is named '{}'; write its steps with slashes, as in /{}/{}",
                           abridged(step), abridged(name), abridged(inner));
}

}  // namespace

std::vector<std::string> parse_json_pointer(std::string_view pointer) {
    std::vector<std::string> steps;
    if (pointer.empty()) return steps;
    if (pointer.starts_with("..") || pointer.starts_with("/../"))
        throw usage_error(
            R"(JSON has no '..'; a column reaches a parent by counting levels up, as in "2/id")");
    if (pointer.front() != '/') {
        if (pointer.starts_with("$.")) pointer.remove_prefix(2);
        throw usage_error("a JSON Pointer begins with a slash, as in \"/{}\"",
                          replace_all(pointer, ".", "/"));
    }
    for (const std::string_view step : split(pointer.substr(1), '/'))
        steps.push_back(replace_all(replace_all(step, "~1", "/"), "~0", "~"));
    return steps;
}

std::string json_pointer_step(std::string_view name) {
    return "/" + replace_all(replace_all(name, "~", "~0"), "/", "~1");
}

std::string_view json_value_at_start(std::string_view text) {
    if (text.find_first_of("{[\"") != 0) return text.substr(0, text.find_first_of(" \t\r\n,;:(){}[]\""));
    size_t depth = 0;
    bool is_in_string = false;
    for (size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        if (c == '"') {
            is_in_string = !is_in_string;
        } else if (is_in_string) {
            if (c == '\\') ++at;
        } else if (c == '{' || c == '[') {
            ++depth;
        } else if (c == '}' || c == ']') {
            --depth;
        }
        if (depth == 0 && !is_in_string) return text.substr(0, at + 1);
    }
    return {};
}

bool Json::is_blank() const {
    const dom::element element = JsonAccess::open(*this);
    if (dom::array array; element.get(array) == simdjson::SUCCESS) return array.size() == 0;
    if (dom::object object; element.get(object) == simdjson::SUCCESS) return object.size() == 0;
    return element.is_null();
}

Json::Kind Json::kind() const {
    switch (JsonAccess::open(*this).type()) {
        case dom::element_type::NULL_VALUE: return Kind::Null;
        case dom::element_type::BOOL: return Kind::Boolean;
        case dom::element_type::STRING:
            return large_number(JsonAccess::open(*this)) ? Kind::Number : Kind::String;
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
    std::string written = text();
    const std::optional<double> real = kind() == Kind::Number ? parse_decimal(written) : std::nullopt;
    return real ? Value(*real) : Value(std::move(written));
}

std::string Json::text() const {
    const dom::element element = JsonAccess::open(*this);
    if (element.type() == dom::element_type::DOUBLE)
        return fmt::format("{:#}", element.get_double().value_unsafe());
    if (!element.is_string()) return unmarked(simdjson::minify(element));
    return std::string(large_number(element).value_or(element.get_string().value_unsafe()));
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
    std::optional<Json> found;
    if (dom::object object; element.get(object) == simdjson::SUCCESS) {
        for (const auto [name, member] : object) {
            if (name == step) found = JsonAccess::wrap(member);
        }
        return found;
    }
    const std::optional<int64_t> position = element.is_array() ? parse_integer(step) : std::nullopt;
    if (!position) return std::nullopt;
    const int64_t index = *position < 0 ? std::ssize(items()) + *position : *position;
    if (dom::element item;
        index >= 0 && element.at(static_cast<size_t>(index)).get(item) == simdjson::SUCCESS)
        found = JsonAccess::wrap(item);
    return found;
}

std::optional<Json> Json::at(const std::vector<std::string>& steps) const {
    std::optional<Json> found = *this;
    for (size_t i = 0; i < steps.size() && found; ++i) found = found->find(steps[i]);
    return found;
}

std::optional<Json> Json::follow(const std::vector<std::string>& steps) const {
    Json parent = *this;
    for (const std::string& step : steps) {
        const std::optional<Json> found = parent.find(step);
        if (!found) {
            check_missed_step(parent, step);
            return std::nullopt;
        }
        parent = *found;
    }
    return parent;
}

JsonText::JsonText(const std::string& text) {
    static_assert(kMaxJsonDepth == simdjson::DEFAULT_MAX_DEPTH);
    const auto document = std::make_shared<dom::document>();
    dom::element root;
    dom::parser parser;
    simdjson::error_code error = parser.parse_into_document(*document, text).get(root);
    if (error == simdjson::NUMBER_ERROR || error == simdjson::STRING_ERROR) {
        const RepairedJson repaired = repair_json(text);
        had_lone_surrogate_ = repaired.had_lone_surrogate;
        error = parser.parse_into_document(*document, repaired.text).get(root);
        if (size_t strings = 0; error == simdjson::SUCCESS) mark_numbers(root, repaired.numbers, strings);
    }
    if (error == simdjson::DEPTH_ERROR) throw source_error("the JSON nests more than {} deep", kMaxJsonDepth);
    if (error != simdjson::SUCCESS) {
        throw source_error("it is not JSON ({}); it begins: {}", abridged(simdjson::error_message(error), 60),
                           abridged(squeezed(text.substr(0, 200))));
    }
    document_ = document;
    root_ = JsonAccess::wrap(root);
}

}  // namespace formsql
