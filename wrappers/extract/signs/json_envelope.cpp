#include "wrappers/extract/signs/json_envelope.hpp"

#include <algorithm>
#include <span>

#include <fmt/core.h>

#include "base/text/strings.hpp"
#include "web/client/excerpt.hpp"
#include "wrappers/extract/signs/data_signs.hpp"

namespace formsql {
namespace {

using Kind = Json::Kind;

constexpr int kMaxEnvelopeDepth = 3;
constexpr size_t kMaxEnvelopeMembers = 1000;

/// Whether a value is empty in all its parts, as in `"error": {"code": 0, "message": ""}`.
bool holds_nothing(const Json& json, int depth = 0) {
    if (json.kind() == Kind::Null) return true;
    if (json.kind() != Kind::Array && json.kind() != Kind::Object)
        return has_word("0 200 false none null ok success", folded(json.text())) || json.text().empty();
    const std::vector<Json> items = json.items();
    const auto members = json.members();
    return depth < kMaxEnvelopeDepth &&
           std::all_of(items.begin(), items.end(),
                       [&](const Json& item) { return holds_nothing(item, depth + 1); }) &&
           std::all_of(members.begin(), members.end(),
                       [&](const auto& member) { return holds_nothing(member.second, depth + 1); });
}

bool holds_a_list(const Json& object) {
    const auto members = object.members();
    return std::any_of(members.begin(), members.end(),
                       [](const auto& member) { return member.second.kind() == Kind::Array; });
}

class EnvelopeCollector {
public:
    /// Collects from each value on the way from `json` down to the rows.
    void collect_along(const Json& json, const std::string& pointer, std::span<const std::string> steps) {
        // Which members of a map are not rows is found out as the rows are read.
        if (steps.empty() || (steps.front() == "*" && !json.find("*"))) return;
        for (const auto& [name, value] : json.members()) {
            if (name != steps.front()) collect_member(name, value, pointer);
        }
        // Some APIs answer with a pair: first what is said about the rows, and then the rows.
        if (const std::vector<Json> items = json.items();
            steps.size() == 1 && steps.front() == "1" && !items.empty())
            collect_within(items.front(), pointer + "/0", {});
        if (const std::optional<Json> next = json.find(steps.front()))
            collect_along(*next, pointer + json_pointer_step(steps.front()), steps.subspan(1));
    }

    void collect_member(std::string_view name, const Json& value, const std::string& pointer) {
        add(name, value, pointer + json_pointer_step(name), {});
    }

    std::vector<EnvelopeMember> members;

private:
    /// How far a member is from the rows.
    struct Place {
        int depth = 0;
        bool is_about_rows = true;
    };

    void collect_within(const Json& object, const std::string& pointer, Place place) {
        for (const auto& [name, value] : object.members())
            add(name, value, pointer + json_pointer_step(name), place);
    }

    /// Reads a list such as `[{"rel": "next", "href": "..."}]`.
    void collect_links(const Json& list, const std::string& pointer) {
        size_t position = 0;
        for (const Json& link : list.items()) {
            const std::string select = fmt::format("{}/{}", pointer, position++);
            for (const auto& [name, value] : link.members()) {
                if (has_word("rel relation", name)) add(value.text(), link, select, {kMaxEnvelopeDepth});
            }
        }
    }

    void add(std::string_view name, const Json& value, const std::string& pointer, Place place) {
        if (members.size() >= kMaxEnvelopeMembers) return;
        if (const std::optional<Json> relation = name == "total" ? value.find("relation") : std::nullopt)
            add("totalRelation", *relation, pointer + "/relation", place);
        for (const auto& [inner, target] : value.members()) {
            const bool is_link = has_word("href url", inner) && folded(name).starts_with("next");
            if (is_link || (inner == "value" && name == "total"))
                return add(name, target, pointer + json_pointer_step(inner), place);
        }
        const bool is_scalar =
            value.kind() != Kind::Array && value.kind() != Kind::Object && value.kind() != Kind::Null;
        std::string text = is_scalar ? value.text() : "";
        if (!is_scalar && !holds_nothing(value)) text = excerpt_of(value);
        members.push_back(
            {pointer, std::string(name), std::move(text), place.depth == 0, place.is_about_rows});
        if (place.depth >= kMaxEnvelopeDepth) return;
        if (has_word("link links _links", name)) collect_links(value, pointer);
        const bool is_about_paging = names_paging_details(name);
        if (is_about_paging || !holds_a_list(value))
            collect_within(value, pointer, {place.depth + 1, place.is_about_rows && is_about_paging});
    }
};

}  // namespace

std::vector<EnvelopeMember> envelope_of(const Json& root, const std::string& rows) {
    EnvelopeCollector collector;
    const std::vector<std::string> steps = parse_json_pointer(rows);
    // Where a list was expected, an object is all envelope.
    collector.collect_along(root, "", steps.empty() ? std::vector<std::string>{""} : steps);
    return std::move(collector.members);
}

std::vector<EnvelopeMember> envelope_of_member(std::string_view name, const Json& value,
                                               const std::string& pointer) {
    EnvelopeCollector collector;
    collector.collect_member(name, value, pointer);
    return std::move(collector.members);
}

}  // namespace formsql
