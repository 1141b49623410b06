// JsonTrail, the way from the root of a JSON document down to one value, and RelativePointer, a Relative JSON
// Pointer (draft-bhutton-relative-json-pointer), which is evaluated against such a way.
#pragma once

#include "web/formats/json.hpp"

namespace formsql {

struct RelativePointer {
    size_t levels = 0;       ///< How far it goes up first.
    int64_t shift = 0;       ///< How far it then moves along an array.
    bool wants_key = false;  ///< It ends in "#", and gives the name or the index of what it has reached.
    std::vector<std::string> steps = {};

    /// A plain JSON Pointer is taken to go up no level. Throws a usage Error if `text` is neither.
    static RelativePointer parse(std::string_view text);

    /// Whether it finds the value at which it starts, or a part of that.
    bool stays_within() const { return levels == 0 && shift == 0 && !wants_key; }
};

class JsonTrail {
public:
    /// What a pointer finds: a value, or else a name or an index.
    struct Found {
        std::optional<Json> value = {};
        std::optional<std::string> key = {};
    };

    explicit JsonTrail(const Json& root) : places_{{.value = root}} {}

    const Json& value() const { return places_.back().value; }

    /// `name` must outlive the visit.
    void enter_member(std::string_view name, const Json& value);
    /// `items` are those of the current array, and must outlive the visit.
    void enter_item(const std::vector<Json>& items, size_t index);
    void leave() { places_.pop_back(); }

    /// The JSON Pointer of the current value.
    std::string pointer() const;

    /// A number that changes whenever the ancestor so many levels up does, so that what was found from it can
    /// be kept until then. It is never 0.
    size_t visit_of(size_t levels) const { return ancestor(levels).visit; }

    /// Throws a source Error if the pointer cannot apply here, as when it goes above the root.
    Found find(const RelativePointer& pointer) const;

private:
    struct Place {
        Json value;
        size_t visit = 1;
        std::string_view name = {};
        const std::vector<Json>* siblings = nullptr;  ///< Null unless it is an item of an array.
        size_t index = 0;
    };

    const Place& ancestor(size_t levels) const;

    std::vector<Place> places_;
    size_t visits_ = 1;
};

}  // namespace formsql
