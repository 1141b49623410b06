#include "wrappers/extract/json_rows.hpp"

#include <algorithm>

#include "base/text/strings.hpp"
#include "base/text/units.hpp"
#include "web/client/excerpt.hpp"
#include "wrappers/extract/json_columns.hpp"
#include "wrappers/extract/signs/data_signs.hpp"
#include "wrappers/extract/signs/json_envelope.hpp"
#include "wrappers/extract/signs/nested_signs.hpp"

namespace formsql {
namespace {

using JsonKind = Json::Kind;
using MemberRole = NestedSigns::Role;

/// The position of the first wildcard. It is 0 if there is none, which is where the lines of JSON Lines are.
size_t first_wildcard_in(const std::vector<std::string>& steps) {
    const auto found = std::find(steps.begin(), steps.end(), kJsonWildcard);
    return found != steps.end() ? static_cast<size_t>(found - steps.begin()) : 0;
}

/// The names that the locators of [results] read in what the wildcard at `step` stands for.
std::vector<std::string> names_read_below(const ResultsSpec& results, size_t step) {
    std::vector<std::string> names;
    const auto add = [&](const Locator* locator) {
        const auto* path = locator != nullptr ? dynamic_cast<const JsonPath*>(locator->path.get()) : nullptr;
        if (path != nullptr && path->pointer.steps.size() > step + 1) {
            const std::string& index = path->pointer.steps[step];
            if (index == kJsonWildcard || parse_integer(index))
                names.push_back(path->pointer.steps[step + 1]);
        }
    };
    for (const std::optional<Locator>* locator :
         {&results.total, &results.pages, &results.more, &results.error})
        add(*locator ? &**locator : nullptr);
    if (results.paging) add(results.paging->next_locator());
    return names;
}

/// Walks down the steps of `rows`. Each method starts from the value at the end of the trail, and `step` is
/// the number of steps that led there.
class JsonRows {
public:
    JsonRows(const Json& root, bool is_lines, const Description& description, RowBuilder& rows)
        : results_(description.results),
          locator_(results_.rows.value_or(Locator{})),
          steps_(steps_of(locator_)),
          item_step_(results_.items ? step_of_items(*results_.items, locator_).value_or(0) : 0),
          is_lines_(is_lines),
          described_(names_read_below(results_, first_wildcard_in(steps_))),
          rows_(rows),
          columns_(description, rows),
          trail_(root) {}

    bool read() {
        walk(0);
        if (!is_nested_) rows_.drop_items();
        if (lacks_a_step_ && !reaches_the_end_) rows_.note_missing_rows({likely_member_});
        return is_list_;
    }

private:
    void walk(size_t step) {
        const Json value = trail_.value();
        if (step == steps_.size()) return read_end(value);
        if (!is_wildcard(steps_[step], value)) return follow(step);
        if (!value.is_container()) return note_no_rows(value.kind() == JsonKind::Null);
        if (results_.is_one_row && !value.is_blank() && value.items().size() + value.members().size() > 1)
            throw source_error("`row` matches several values; narrow it, or use `rows`");
        is_nested_ = is_nested_ || is_in_item_;
        if (value.is_blank()) reaches_the_end_ = true;
        is_list_ = is_list_ || value.is_blank();
        ++wildcards_;
        value.kind() == JsonKind::Object ? visit_members(step) : visit_items(step + 1);
        --wildcards_;
    }

    void follow(size_t step) {
        const Json parent = trail_.value();
        const std::string& name = steps_[step];
        const std::optional<Json> child = find_step(parent, name);
        if (wildcards_ > 0) check_parent(parent, step, child);
        if (!child) return note_no_rows(parent.kind() == JsonKind::Null);
        const std::vector<Json> items = parent.items();
        if (items.empty()) {
            trail_.enter_member(name, *child);
        } else {
            const int64_t index = parse_integer(name).value_or(0);
            trail_.enter_item(items, static_cast<size_t>(index < 0 ? index + std::ssize(items) : index));
        }
        walk(step + 1);
        trail_.leave();
    }

    std::optional<Json> find_step(const Json& parent, const std::string& name) const {
        try {
            const std::optional<Json> child = parent.find(name);
            return child ? child : parent.follow({name});
        } catch (const Error& error) {
            throw error.prefixed(fmt::format("the JSON Pointer {} cannot match", abridged(locator_.select)));
        }
    }

    /// Notes a parent that has no rows. A null at least shows that `rows` is spelt as the site spells it.
    void note_no_rows(bool is_null) {
        if (wildcards_ == 0) return;
        is_nested_ = true;
        (is_null ? reaches_the_end_ : lacks_a_step_) = true;
    }

    void visit_members(size_t step) {
        const auto members = trail_.value().members();
        // Where members are lists, a null is one that is missing; among numbers it is a value.
        has_lists_ = std::any_of(members.begin(), members.end(),
                                 [](const auto& member) { return member.second.kind() == JsonKind::Array; });
        for (const auto& [name, value] : members) {
            if (is_beside_rows(name, value, step + 1)) {
                rows_.add_to_envelope(envelope_of_member(name, value, trail_.pointer()));
                continue;
            }
            trail_.enter_member(name, value);
            visit(step + 1);
            trail_.leave();
        }
    }

    /// With no `step`, the items are rows.
    void visit_items(std::optional<size_t> step) {
        const std::vector<Json> items = trail_.value().items();
        const bool are_lines = is_lines_ && trail_.visit_of(0) == 1;
        if (step)
            has_lists_ = std::any_of(items.begin(), items.end(),
                                     [](const Json& item) { return item.kind() == JsonKind::Array; });
        is_list_ = true;
        for (size_t i = 0; i < items.size(); ++i) {
            trail_.enter_item(items, i);
            if (are_lines && is_about_the_lines(items[i], step.value_or(steps_.size()))) {
                add_members_to_envelope(items[i]);
            } else if (step) {
                visit(*step);
            } else if (!columns_.read(trail_) && are_lines) {
                add_failures_to_envelope(items[i]);
            }
            trail_.leave();
        }
    }

    /// Goes on from one of the values for which the wildcard before `step` stands.
    void visit(size_t step) {
        is_list_ = true;
        const bool is_item = !is_in_item_ && step > item_step_;
        if (is_item) rows_.begin_item(results_.paging ? trail_.value().text() : "");
        is_in_item_ = is_in_item_ || is_item;
        walk(step);
        is_in_item_ = is_in_item_ && !is_item;
    }

    void read_end(const Json& value) {
        reaches_the_end_ = true;
        if (results_.is_one_row) {
            if (!value.is_blank()) columns_.read(trail_);
        } else if (value.kind() == JsonKind::Array) {
            is_nested_ = is_nested_ || is_in_item_;
            visit_items(std::nullopt);
        } else if (wildcards_ > 0 && stands_for_no_rows(value)) {
            is_nested_ = true;
        } else if (wildcards_ > 0) {
            columns_.read(trail_);
        }
    }

    bool stands_for_no_rows(const Json& value) const {
        if (steps_.back() == kJsonWildcard)
            return value.kind() == JsonKind::Null && (has_lists_ || !columns_.take_scalars());
        if (value.is_container() || value.kind() == JsonKind::Null) return value.is_blank();
        if (columns_.take_scalars()) return false;
        if (value.text().empty() || value.text() == "false") return true;
        throw source_error("{} is '{}', where `rows` expects a list or an object", abridged(trail_.pointer()),
                           abridged(value.text()));
    }

    /// Whether the rest of the steps lead from `value` to something with a column. Of a list, only the first
    /// item is tried.
    bool holds_rows(const Json& value, size_t step) const {
        if (step == steps_.size())
            return columns_.are_in(value.kind() == JsonKind::Array ? value.find("0").value_or(value) : value);
        if (is_wildcard(steps_[step], value)) return value.is_container();
        const std::optional<Json> child = value.find(steps_[step]);
        return child && (child->is_blank() || holds_rows(*child, step + 1));
    }

    bool looks_for_usual_failures() const { return results_.looks_for_errors && !results_.error; }

    /// Whether a member of a map is not one of its entries, as a count or an error is not.
    bool is_beside_rows(std::string_view name, const Json& value, size_t step) {
        if (holds_rows(value, step)) {
            return looks_for_usual_failures() && has_word("error errors", folded(name)) &&
                   (value.kind() == JsonKind::String || !message_in(value).empty());
        }
        if (value.is_blank()) return signs_.role_of(name) != MemberRole::None;
        if (!value.is_container()) return true;
        const std::optional<Json> first = value.kind() == JsonKind::Array ? value.find("0") : std::nullopt;
        return (step == steps_.size() && first && !first->is_container() && !first->is_blank()) ||
               signs_.role_of(name) != MemberRole::None;
    }

    /// Whether a line says something about the others, and is not one of them. A parent of nested rows may
    /// have a total or a link of its own.
    bool is_about_the_lines(const Json& line, size_t step) {
        if (line.kind() != JsonKind::Object || line.is_blank() || holds_rows(line, step)) return false;
        const auto members = line.members();
        const auto is_about = [&](const auto& member) {
            return signs_.role_of(member.first) != MemberRole::None ||
                   std::find(described_.begin(), described_.end(), member.first) != described_.end();
        };
        if (step < steps_.size()) return std::all_of(members.begin(), members.end(), is_about);
        const auto counts_or_leads_on = [&](const auto& member) {
            return is_about(member) && signs_.role_of(member.first) != MemberRole::Details;
        };
        if (looks_for_usual_failures()) {
            std::string why = failure_in(envelope_of(line, ""), false).value_or("");
            if (why.empty() && std::none_of(members.begin(), members.end(), counts_or_leads_on))
                why = message_in(line);
            if (!why.empty()) rows_.add_to_envelope({{trail_.pointer(), "error", why, true}});
        }
        if (std::any_of(members.begin(), members.end(), is_about)) return true;
        rows_.warn("a line has none of the columns, and gives a row of NULLs");
        return false;
    }

    void add_members_to_envelope(const Json& object) {
        for (const auto& [name, value] : object.members())
            rows_.add_to_envelope(envelope_of_member(name, value, ""));
    }

    void add_failures_to_envelope(const Json& object) {
        for (const auto& [name, value] : object.members()) {
            if (!value.is_blank() && signs_.role_of(name) == MemberRole::Failure &&
                !columns_.read_member(name))
                rows_.add_to_envelope(envelope_of_member(name, value, trail_.pointer()));
        }
    }

    /// Looks at what a parent has beside the way to its rows: why it has none, or that it has more.
    void check_parent(const Json& parent, size_t step, const std::optional<Json>& child) {
        if (!child || child->kind() == JsonKind::Null) add_failures_to_envelope(parent);
        if (!child && !reaches_the_end_ && likely_member_.empty()) look_for_likely_member(parent, step);
        if (!results_.looks_for_more ||
            (child && step + 1 == steps_.size() && child->kind() != JsonKind::Array))
            return;
        const std::optional<NestedSigns::Cut> cut =
            signs_.find_cut(parent, steps_[step], child, steps_[step - 1] == kJsonWildcard);
        if (!cut || is_described(*cut, step)) return;
        constexpr std::string_view kAdvice =
            "Describe that list as a source of its own; if this means something else, set more = false";
        if (cut->is_certain)
            throw source_error("{}{}, so the rows of that item are not all there. {}",
                               abridged(trail_.pointer()), cut->what, kAdvice);
        if (!std::exchange(has_warned_of_cut_, true))
            rows_.warn(fmt::format("{}{}, so that item may have more rows. {}", abridged(trail_.pointer()),
                                   cut->what, kAdvice));
    }

    /// Whether the description reads the sign as one of the whole search.
    bool is_described(const NestedSigns::Cut& cut, size_t step) const {
        const size_t below = first_wildcard_in(steps_) + 1;
        return std::any_of(described_.begin(), described_.end(), [&](const std::string& name) {
            return step == below ? cut.what.starts_with(json_pointer_step(name)) : name == steps_[below];
        });
    }

    void look_for_likely_member(const Json& parent, size_t step) {
        for (const auto& [name, value] : parent.members()) {
            const bool fits = step + 1 == steps_.size() && columns_.take_scalars()
                                  ? value.kind() == JsonKind::Array
                                  : value.is_container();
            if (fits && !value.is_blank() && holds_rows(value, step + 1)) likely_member_ = name;
        }
    }

    const ResultsSpec& results_;
    const Locator locator_;
    const std::vector<std::string>& steps_;
    const size_t item_step_;  // The first wildcard from this step on stands for the site's items.
    const bool is_lines_;
    const std::vector<std::string> described_;
    RowBuilder& rows_;
    JsonColumns columns_;
    JsonTrail trail_;
    NestedSigns signs_;
    size_t wildcards_ = 0;  // Those on the trail.
    bool is_in_item_ = false;
    bool has_lists_ = false;  // Whether the latest wildcard stands for an array, among others.
    bool is_list_ = false;
    bool is_nested_ = false;  // Whether an item can have other than one row.
    bool reaches_the_end_ = false;
    bool lacks_a_step_ = false;
    bool has_warned_of_cut_ = false;
    std::string likely_member_;
};

}  // namespace

bool read_json_rows(const Json& root, bool is_lines, const Description& description, RowBuilder& rows) {
    return JsonRows(root, is_lines, description, rows).read();
}

std::optional<size_t> step_of_items(const Locator& items, const Locator& rows) {
    const std::vector<std::string>& outer = steps_of(items);
    const std::vector<std::string>& inner = steps_of(rows);
    if (outer.size() > inner.size() || !std::equal(outer.begin(), outer.end(), inner.begin()))
        return std::nullopt;
    if (outer.size() == inner.size() || inner[outer.size()] == kJsonWildcard) return outer.size();
    if (!outer.empty() && outer.back() == kJsonWildcard) return outer.size() - 1;
    return std::nullopt;
}

}  // namespace formsql
