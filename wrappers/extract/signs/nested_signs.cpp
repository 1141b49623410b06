#include "wrappers/extract/signs/nested_signs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text/strings.hpp"
#include "wrappers/extract/signs/data_signs.hpp"

namespace formsql {
namespace {

using Role = NestedSigns::Role;

// The keys of a map are all different, and not worth remembering.
constexpr size_t kMaxRolesKept = 10'000;

/// Finds out what a name means by trying it in an envelope.
Role role_by_trial(std::string_view name) {
    const auto envelope = [&](const char* text) {
        return std::vector<EnvelopeMember>{{"", std::string(name), text, true, true}};
    };
    if (failure_in(envelope("true"), true)) return Role::Failure;
    for (const Sign& sign : signs_in(envelope("1"), false)) {
        if (sign.kind == Sign::Kind::Flag) return Role::Flag;
        if (sign.kind == Sign::Kind::Link) return Role::Link;
        if (sign.kind == Sign::Kind::RowCount) return Role::Count;
        if (sign.is_count()) return Role::MaybeCount;
    }
    return names_paging_details(name) ? Role::Details : Role::None;
}

}  // namespace

Role NestedSigns::role_of(std::string_view name) {
    if (const auto known = roles_.find(name); known != roles_.end()) return known->second;
    const Role role = role_by_trial(name);
    if (roles_.size() < kMaxRolesKept) roles_.emplace(name, role);
    return role;
}

void NestedSigns::collect(const Json& object, std::string_view step, const std::string& pointer,
                          std::vector<Member>& members) {
    for (const auto& [name, value] : object.members()) {
        const Role role = name == step ? Role::None : role_of(name);
        if (role == Role::None || role == Role::Failure) continue;
        if (role != Role::Details) {
            members.push_back({pointer + json_pointer_step(name), role, value});
        } else if (pointer.empty()) {
            collect(value, {}, json_pointer_step(name), members);
        }
    }
}

std::optional<NestedSigns::Cut> NestedSigns::find_cut(const Json& holder, std::string_view step,
                                                      const std::optional<Json>& list, bool is_item) {
    std::vector<Member> members;
    collect(holder, step, "", members);
    std::optional<Cut> cut;
    bool says_whole = false;
    for (const auto& [pointer, role, value] : members) {
        if (value.is_container() || (is_item && (role == Role::MaybeCount || pointer == "/next"))) continue;
        const std::string text = value.text();
        const auto as_cut = [&, &where = pointer](bool is_certain) {
            return Cut{fmt::format("{} is {}", where, abridged(text)), is_certain};
        };
        if (role == Role::Flag && has_word("true yes 1", folded(text))) return as_cut(true);
        says_whole = says_whole || role == Role::Flag;
        const bool is_unmet = list && list->kind() == Json::Kind::Array && value.value().is_integer() &&
                              value.value().integer() > std::ssize(list->items());
        if (role == Role::Link ? !means_no(text) : is_unmet) {
            if (!cut || !cut->is_certain) cut = as_cut(!is_item && role != Role::MaybeCount);
        }
    }
    return says_whole ? std::nullopt : cut;
}

}  // namespace formsql
