#include "web/formats/json_trail.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text/strings.hpp"
#include "base/text/units.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxPointerDigits = 9;

/// Takes a number with no leading zero from the start of `rest`.
std::optional<int64_t> take_pointer_number(std::string_view& rest) {
    const std::string_view digits = rest.substr(0, rest.find_first_not_of("0123456789"));
    rest.remove_prefix(digits.size());
    if (digits.size() > kMaxPointerDigits || (digits.size() > 1 && digits.front() == '0'))
        return std::nullopt;
    return parse_integer(digits);
}

}  // namespace

RelativePointer RelativePointer::parse(std::string_view text) {
    if (text.empty() || !is_digit(text.front())) return {.steps = parse_json_pointer(text)};
    std::string_view rest = text;
    const std::optional<int64_t> levels = take_pointer_number(rest);
    std::optional<int64_t> shift = 0;
    if (rest.starts_with('+') || rest.starts_with('-')) {
        const bool goes_back = rest.front() == '-';
        rest.remove_prefix(1);
        shift = take_pointer_number(rest);
        if (shift && goes_back) shift = -*shift;
    }
    if (!levels || !shift || !(rest.empty() || rest == "#" || rest.starts_with('/'))) {
        throw usage_error(
            "'{0}' is no Relative JSON Pointer, such as \"2/id\", \"0-1/id\" or \"0#\"; a member of the row "
            "is written \"/{0}\"",
            abridged(text));
    }
    RelativePointer pointer{static_cast<size_t>(*levels), *shift, rest == "#"};
    if (!pointer.wants_key) pointer.steps = parse_json_pointer(rest);
    return pointer;
}

void JsonTrail::enter_member(std::string_view name, const Json& value) {
    places_.push_back({.value = value, .visit = ++visits_, .name = name});
}

void JsonTrail::enter_item(const std::vector<Json>& items, size_t index) {
    places_.push_back({.value = items[index], .visit = ++visits_, .siblings = &items, .index = index});
}

std::string JsonTrail::pointer() const {
    std::string text;
    for (auto place = places_.begin() + 1; place != places_.end(); ++place)
        text +=
            place->siblings != nullptr ? "/" + std::to_string(place->index) : json_pointer_step(place->name);
    return text;
}

const JsonTrail::Place& JsonTrail::ancestor(size_t levels) const {
    if (levels >= places_.size())
        throw source_error("it goes up {} from '{}', which is above the document", counted(levels, "level"),
                           abridged(pointer()));
    return places_[places_.size() - 1 - levels];
}

JsonTrail::Found JsonTrail::find(const RelativePointer& pointer) const {
    const Place& place = ancestor(pointer.levels);
    if (pointer.levels > 0 && pointer.shift == 0 && place.value.kind() == Json::Kind::Array &&
        !pointer.steps.empty() && has_letter(pointer.steps.front()))
        throw source_error("it stops at an array, which counts as a level; begin it with {}",
                           pointer.levels + 1);
    if (place.siblings == nullptr) {
        if (pointer.shift != 0) throw source_error("it moves along an array, from what is no item of one");
        if (!pointer.wants_key) return {place.value.follow(pointer.steps)};
        if (&place == places_.data()) throw source_error("the whole document has no key");
        return {.key = std::string(place.name)};
    }
    const int64_t index = static_cast<int64_t>(place.index) + pointer.shift;
    if (index < 0 || index >= std::ssize(*place.siblings)) return {};
    if (pointer.wants_key) return {.key = std::to_string(index)};
    return {(*place.siblings)[static_cast<size_t>(index)].follow(pointer.steps)};
}

}  // namespace formsql
