#include "web/html/nesting.hpp"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "base/error.hpp"
#include "base/text/strings.hpp"
#include "web/html/tag_scanner.hpp"

namespace formsql {
namespace {

// The parser may walk the whole stack for each tag, and the whole of a tag for each of its attributes.
constexpr size_t kBaseSteps = 40'000'000;
constexpr size_t kStepsPerTag = 256;
constexpr size_t kMaxTagNames = 4096;

enum class Role : uint8_t { Inline, Void, Formatting, Block, Item, Cell, TableRow, Table };

struct Tag {
    Role role;
    size_t family;  // A start tag closes an open item, cell or row of the same family.
};

using Tags = std::unordered_map<std::string, Tag>;

const Tags& known_tags() {
    static const Tags tags = [] {
        Tags all;
        const auto add = [&](Role role, std::string_view names) {
            const size_t family = all.size();
            for (const std::string_view name : split(names, ' ')) all.emplace(name, Tag{role, family});
        };
        add(Role::Void,
            "area base basefont body br col colgroup embed frame head hr html img input keygen link meta "
            "param source tbody tfoot thead track wbr");
        add(Role::Formatting, "b big code em font i s small strike strong tt u");
        add(Role::Block,
            "article aside blockquote center details div dl fieldset figure footer form h1 h2 h3 h4 h5 h6 "
            "header main menu nav ol pre section select ul");
        for (const char* family : {"a", "p", "li", "dd dt", "option", "optgroup", "nobr", "button", "rt rp"})
            add(Role::Item, family);
        add(Role::Cell, "td th caption");
        add(Role::TableRow, "tr");
        add(Role::Table, "table");
        return all;
    }();
    return tags;
}

class Nesting {
public:
    void see(const ScannedTag& scanned) {
        steps_ += open_.size() + unclosed_.size();
        allowed_steps_ += kStepsPerTag;
        const Tag& tag = tag_named(scanned.name);
        if (scanned.is_end) return end(tag);
        check_attributes(scanned);
        if (tag.role == Role::Item || tag.role == Role::Cell || tag.role == Role::TableRow)
            close_sibling(tag);
        if (tag.role == Role::Formatting) remember_formatting(tag, scanned.attributes);
        const bool closes_itself =
            scanned.attributes.ends_with('/') && tag.role == Role::Inline && scanned.name != "span";
        if (tag.role != Role::Void && !closes_itself) open_.push_back({&tag, unclosed_.size()});
        if (open_.size() > kMaxHtmlDepth)
            throw source_error("the page nests elements more than {} deep", kMaxHtmlDepth);
        if (steps_ > allowed_steps_)
            throw source_error("the page has too many elements that are nested very deep");
    }

private:
    struct Open {
        const Tag* tag;
        size_t unclosed_before;
    };

    const Tag& tag_named(const std::string& name) {
        if (const auto known = known_tags().find(name); known != known_tags().end()) return known->second;
        if (others_.size() > kMaxTagNames)
            throw source_error("the page has more than {} kinds of tag", kMaxTagNames);
        return others_.try_emplace(name, Tag{Role::Inline, 0}).first->second;
    }

    static void check_attributes(const ScannedTag& scanned) {
        if (scanned.attributes.size() < 2 * kMaxAttributes) return;
        size_t count = 0;
        char quote = 0;
        char last = 0;
        for (const char c : scanned.attributes) {
            if (quote == 0 && is_space(last) && !is_space(c)) ++count;
            if (c == quote || (quote == 0 && last == '=' && (c == '"' || c == '\'')))
                quote = quote == 0 ? c : '\0';
            last = c;
        }
        if (count > kMaxAttributes)
            throw source_error("a tag of the page has more than {} attributes", kMaxAttributes);
    }

    /// Records an unclosed formatting tag. The parser reopens each one in every later block, but keeps at
    /// most three identical ones.
    void remember_formatting(const Tag& tag, std::string_view attributes) {
        const std::pair entry(&tag, attributes);
        if (std::count(unclosed_.begin(), unclosed_.end(), entry) < 3) unclosed_.push_back(entry);
        if (unclosed_.size() > kMaxUnclosedFormatting) {
            throw source_error(
                "the page has more than {} formatting tags, such as <b>, that are never closed",
                kMaxUnclosedFormatting);
        }
    }

    void close_from(size_t position) {
        for (; open_.size() > position; open_.pop_back()) {
            if (open_.back().tag->role == Role::Cell)
                unclosed_.resize(std::min(unclosed_.size(), open_.back().unclosed_before));
        }
    }

    void close_sibling(const Tag& tag) {
        for (size_t i = open_.size(); i-- > 0;) {
            const Tag& open_tag = *open_[i].tag;
            if (open_tag.role == tag.role && open_tag.family == tag.family) return close_from(i);
            if (open_tag.role == Role::Table ||
                (tag.role == Role::Item && open_tag.role >= Role::Block && open_tag.role != Role::Item))
                return;
        }
    }

    void end(const Tag& tag) {
        if (tag.role == Role::Formatting) {
            const auto last = std::find_if(unclosed_.rbegin(), unclosed_.rend(),
                                           [&](const auto& entry) { return entry.first == &tag; });
            if (last != unclosed_.rend()) unclosed_.erase(std::next(last).base());
        }
        for (size_t i = open_.size(); i-- > 0;) {
            const Role open_role = open_[i].tag->role;
            if (open_[i].tag == &tag) return close_from(i);
            if (open_role == Role::Table || (open_role == Role::Cell && tag.role < Role::Cell) ||
                (open_role == Role::Block && tag.role == Role::Inline))
                return;
        }
    }

    Tags others_;
    std::vector<Open> open_;
    std::vector<std::pair<const Tag*, std::string_view>> unclosed_;
    size_t steps_ = 0;
    size_t allowed_steps_ = kBaseSteps;
};

}  // namespace

void check_nesting(std::string_view html) {
    Nesting nesting;
    TagScanner scanner(html);
    for (ScannedTag tag; scanner.next(tag);) nesting.see(tag);
}

}  // namespace formsql
