// NestedSigns, which looks among the items of a JSON page for what is said about their rows. An item has
// members such as `total` and `next` as data, so fewer names count here than in the envelope.
#pragma once

#include <unordered_map>

#include "web/formats/json.hpp"

namespace formsql {

/// It remembers what each name means, and so must not outlive the document.
class NestedSigns {
public:
    enum class Role : uint8_t { None, Flag, Link, Count, MaybeCount, Details, Failure };

    /// A member which says that a list has been cut short.
    struct Cut {
        std::string what;  ///< Such as "/pageInfo/hasNextPage is true".
        bool is_certain;
    };

    /// What a member of this name usually says about rows.
    Role role_of(std::string_view name);

    /// Looks beside `list`, which `holder` has under the name `step`. A holder that `is_item` has data too.
    std::optional<Cut> find_cut(const Json& holder, std::string_view step, const std::optional<Json>& list,
                                bool is_item);

private:
    struct Member {
        std::string pointer;
        Role role;
        Json value;
    };

    void collect(const Json& object, std::string_view step, const std::string& pointer,
                 std::vector<Member>& members);

    std::unordered_map<std::string_view, Role> roles_;
};

}  // namespace formsql
