#include "authoring/learn/paging_probe.hpp"

#include <algorithm>

#include "authoring/learn/layout/selectors.hpp"
#include "authoring/learn/markers.hpp"
#include "base/text/charset.hpp"
#include "web/formats/json.hpp"
#include "web/html/selector.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

/// A possible way to a second page: a link or a token that `locator` finds, or else a field with this value.
struct PagingCandidate {
    std::string locator;
    std::string field = {};
    std::string value = {};
};

bool says_next(std::string_view text) {
    const std::string words = replace_all(snake_case(text), "_", " ");
    const std::vector<std::string_view> all = split(words, ' ');
    return all.size() <= 4 && std::any_of(all.begin(), all.end(), [](std::string_view word) {
               return has_word("next more older weiter n\u00E4chste suivant suivante siguiente volgende",
                               word);
           });
}

void add_link_candidates(const HtmlPage& page, const std::vector<const Element*>& rows,
                         std::vector<PagingCandidate>& candidates) {
    if (Selector("[rel~=next][href]").first(page.document()) != nullptr)
        candidates.push_back({toml_text("[rel~=next][href]")});
    for (const Element* link : Selector("a[href]").all(page.document())) {
        if (std::any_of(rows.begin(), rows.end(), [&](const Element* row) { return row->contains(*link); }))
            continue;
        const std::string text = link->text();
        const std::string name =
            std::string(link->attribute("aria-label").value_or(link->attribute_or_empty("title")));
        if (says_next(link->attribute_or_empty("class")) && !stable_classes(*link).empty()) {
            candidates.push_back({toml_text("a." + join(stable_classes(*link), "."))});
        } else if (says_next(text) || has_word("> \u203A \u00BB \u2192 >>", text)) {
            const std::string words(trimmed(text.substr(0, text.find_first_of("0123456789("))));
            candidates.push_back({toml_table(
                {{"select", toml_text("a[href]")},
                 {"pattern", toml_text("^" + quote_regex(words) + (words == text ? "$" : ""))}})});
        } else if (says_next(name)) {
            candidates.push_back({toml_text(fmt::format(
                "a[{}={}]", link->has("aria-label") ? "aria-label" : "title", css_string(name)))});
        }
    }
}

/// Adds candidates from the fields of a link or a button that reads "2" or "next".
void add_number_candidates(const HtmlPage& page, const Sample& first,
                           std::vector<PagingCandidate>& candidates) {
    const std::string size = std::to_string(first.rows.size());
    for (const Element* element :
         Selector("a[href], button[name], input[type=submit][name], input[type=image][name]")
             .all(page.document())) {
        const std::string value(element->attribute_or_empty("value"));
        if (element->text() != "2" && value != "2" && !says_next(element->text() + value)) continue;
        const Fields fields =
            element->tag == "a"
                ? parameters_of(page.resolve(element->attribute_or_empty("href")).value_or(""))
                : Fields{{std::string(element->attribute_or_empty("name")), value}};
        for (const Field& field : fields) {
            const bool is_new = std::find(first.sent.begin(), first.sent.end(), field) == first.sent.end();
            if (is_new && has_word("1 2 " + size + " " + std::to_string(first.rows.size() + 1), field.value))
                candidates.push_back({"", field.name, field.value});
        }
    }
}

void add_token_candidates(const std::string& path, const std::string& text,
                          std::vector<PagingCandidate>& candidates) {
    const std::string words = replace_all(snake_case(path), "_", " ");
    if (text.empty() ||
        !(has_word(words, "next") || has_word(words, "cursor") || has_word(words, "after") ||
          words.find("resum") != std::string::npos || words.find("continu") != std::string::npos))
        return;
    if (text.starts_with("http") || text.starts_with('/') || text.starts_with('?'))
        return candidates.push_back({toml_text(path)});
    const std::string last = path.substr(path.rfind('/') + 1);
    for (const std::string& field :
         {last, std::string("cursor"), std::string("after"), std::string("page"), std::string("offset"),
          std::string("pageToken"), std::string("page_token")}) {
        candidates.push_back({toml_text(path), field, text});
    }
}

std::vector<PagingCandidate> paging_candidates(const Prober& prober, const Sample& first) {
    std::vector<PagingCandidate> candidates;
    if (link_target(find_header(first.response.headers, "Link").value_or(""), "next"))
        candidates.push_back({toml_text("header:Link")});
    if (HttpResponse copy = first.response; prober.layout().format == "html") {
        const HtmlPage page(copy);
        add_link_candidates(page, Selector(prober.layout().rows).all(page.document()), candidates);
        add_number_candidates(page, first, candidates);
    }
    bool says_more = false;
    for (const auto& [path, text] : scalars_beside_rows(first, prober.layout())) {
        add_token_candidates(path, text, candidates);
        says_more = says_more || parse_integer(text) > std::ssize(first.rows);
    }
    // A site may page by a script, and an API says how only in its documentation. A round number of rows
    // hints at it.
    if (!says_more && first.rows.size() % 5 != 0) return candidates;
    candidates.insert(candidates.end(), {{"", "page", "2"}, {"", "p", "2"}});
    for (const char* field : {"offset", "start", "skip"})
        candidates.push_back({"", field, std::to_string(first.rows.size())});
    return candidates;
}

FoundPaging paging_by(const PagingCandidate& candidate, size_t size) {
    const std::string field = toml_text(candidate.field);
    if (candidate.field.empty()) return {{"next", candidate.locator}, size, candidate.locator};
    if (!candidate.locator.empty())
        return {{"cursor", toml_table({{"field", field}, {"select", candidate.locator}})},
                size,
                candidate.locator,
                candidate.field};
    const int64_t second = parse_integer(candidate.value).value_or(2);
    const bool is_numbered = second <= 2;
    const std::string first = std::to_string(is_numbered ? second - 1 : second - static_cast<int64_t>(size));
    return {{is_numbered ? "page" : "offset",
             toml_table({{"field", field}, {"first", first}, {"size", std::to_string(size)}})},
            size,
            "",
            candidate.field};
}

}  // namespace

std::optional<FoundPaging> probe_paging(Prober& prober, const Sample& first) {
    std::set<std::string> tried;
    for (const PagingCandidate& candidate : paging_candidates(prober, first)) {
        const std::optional<std::string> url =
            candidate.field.empty()
                ? resolve_url(first.response.url,
                              prober.find(first, candidate.locator, true).value_or("none:"))
                : std::nullopt;
        if ((candidate.field.empty() && (!url || !same_site(first.response.url, *url))) ||
            !tried.insert(url.value_or(candidate.field)).second || !prober.can_spend(20))
            continue;
        Sample& second = url ? prober.follow(first, *url)
                             : prober.search(with_field(first.sent, candidate.field, candidate.value));
        // If the page begins with the second row, the field counts rows and not pages. If it is longer, the
        // field is a page size.
        const bool moves_on = !second.rows.empty() && second.rows.size() <= first.rows.size() &&
                              second.rows.front() != first.rows.front() &&
                              (first.rows.size() < 2 || second.rows.front() != first.rows[1]);
        second.follows = &first;
        if (moves_on) return paging_by(candidate, first.rows.size());
        second.rows.clear();
    }
    return std::nullopt;
}

}  // namespace formsql
