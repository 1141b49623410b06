#include "wrappers/extract/signs/pager_link.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text/regex.hpp"
#include "web/html/form.hpp"
#include "web/http/fields.hpp"
#include "web/http/url.hpp"
#include "wrappers/description/format.hpp"

namespace formsql {
namespace {

constexpr size_t kLongestLabel = 200;

bool reads_next(std::string_view label) {
    static const Regex next(
        R"((?i)[^\pL\pN]*(?:(?:next|older)(?: (?:page|results|posts|entries|\d+))?|(?:load|show) more|more results|)"
        R"(weiter|n\x{E4}chste(?: seite)?|suivante?|page suivante|siguiente|volgende)[^\pL\pN]*|\s*[>\x{BB}\x{203A}\x{2192}]{1,2}\s*)");
    return !label.empty() && label.size() < kLongestLabel && next.matches_whole(squeezed(label));
}

bool is_switched_off(const Element& element) {
    static const Regex off("(?i)disabled|inactive");
    return element.is_hidden || element.has("disabled") || element.attribute("aria-disabled") == "true" ||
           off.find(element.attribute_or_empty("class"));
}

/// The path of a list's first page, without its ending: "/list" for "/list/page/3/" and for "/list.php".
std::string list_path(const std::string& url) {
    static const Regex first(R"(^(.*?)(?:[/_-](?:page|p|seite)[/_-]?\d+)?/?(?:\.\w+)?(?:;.*)?$)");
    return first.find(path_of(url)).value_or("");
}

bool names_a_position(std::string_view field) {
    static const Regex position(
        R"((?i).*(?:pag|offset|start|skip|cursor|seite).*|[ops]|pg|pn|after|from|first)");
    return position.matches_whole(field);
}

/// Whether `target` is the same search as `url`, at another position than that and than the first.
bool is_further_page(const std::string& url, const std::string& target) {
    static const Regex later_page(R"(.*?[/_-]?(?:[2-9]|[1-9]\d{1,2})/?(?:\.\w+)?)");
    static const Regex number(R"([/_-]?\d{0,3})");
    const std::string list = list_path(url);
    const std::string other = list_path(target);
    if (!same_site(url, target)) return false;
    // A form may be posted to one path and paged at another, so only a number in the path needs the same one.
    bool moves = other.starts_with(list) && number.matches_whole(other.substr(list.size())) &&
                 without_query(target) != without_query(url) &&
                 later_page.matches_whole(without_query(target));
    if (other != list && !moves && !query_of(url).empty()) return false;
    const Fields ours = form_decoded(query_of(url));
    for (const Field& field : form_decoded(query_of(target))) {
        if (std::find(ours.begin(), ours.end(), field) != ours.end() || field.value.empty()) continue;
        if (has_field(ours, field.name) && !names_a_position(field.name)) return false;
        moves = moves || (names_a_position(field.name) && !has_word("0 1", field.value));
    }
    return moves;
}

/// The selector that finds a link, if it looks like the way to the next page.
std::optional<std::string> pager_selector(const Element& link, bool is_unpaged) {
    if (has_word(link.attribute_or_empty("rel"), "next")) return fmt::format("{}[rel~=next]", link.tag);
    if (link.tag != "a") return std::nullopt;
    if (link.has_class("next")) return "a.next";
    if (link.parent->has_class("next")) return ".next > a";
    const Element* image = link.below("img");
    const bool is_next = reads_next(link.raw_text) || reads_next(link.attribute_or_empty("title")) ||
                         (image != nullptr && reads_next(image->attribute_or_empty("alt"))) ||
                         reads_next(link.attribute_or_empty("aria-label")) ||
                         (is_unpaged && trimmed(link.raw_text) == "2");
    return is_next ? std::optional("...") : std::nullopt;
}

/// A form may have other reasons to go on, so only a label that names the next page counts.
bool is_next_button(const Element& control) {
    static const Regex next(R"((?i)[^\pL\pN]*next(?: page| \d+)?[^\pL\pN]*)");
    if ((control.tag != "button" && control.tag != "input") || !is_submit_button(control) ||
        control.above("form") == nullptr)
        return false;
    return next.matches_whole(control.tag == "input" ? control.attribute_or_empty("value")
                                                     : control.raw_text) &&
           !is_switched_off(control) && !is_switched_off(*control.parent);
}

}  // namespace

std::optional<Sign> pager_link_in(const Element& document, const std::string& url, bool is_unpaged) {
    static const Regex posts_back(R"((?i)\s*javascript:.*(?:postback|page).*)");
    for (const Element& link : document.descendants()) {
        if (is_unpaged && is_next_button(link))
            return Sign{Sign::Kind::Link, "it has a button for the next page", R"(next = "...")"};
        if (link.tag != "a" && link.tag != "link") continue;
        const std::optional<std::string> selector = pager_selector(link, is_unpaged);
        if (!selector || is_switched_off(link) || is_switched_off(*link.parent)) continue;
        const std::string_view href = link.attribute_or_empty("href");
        const std::optional<std::string> target = resolve_url(url, href);
        if (target ? is_further_page(url, *target) : posts_back.matches_whole(href))
            return Sign{Sign::Kind::Link, fmt::format("it links to {}", abridged(href, 200)),
                        target || href.find("PostBack") != std::string_view::npos
                            ? fmt::format(R"(next = "{}")", *selector)
                            : R"(page = { field = "...", size = ... })"};
    }
    return std::nullopt;
}

std::optional<Sign> row_count_in(const Element& document) {
    static const Regex range(R"((?i)\b1\s*(?:-|\x{2013}|to)\s*\d+\s+(?:of|von|sur|de)\s+(\d[\d,.]*\d))");
    const std::optional<std::string> text = range.find(document.raw_text);
    const std::optional<int64_t> count = text ? read_total(*text) : std::nullopt;
    if (!count) return std::nullopt;
    return Sign{Sign::Kind::MaybeRowCount, fmt::format("it speaks of {} rows", *count), R"(total = "...")",
                *count};
}

}  // namespace formsql
