#include "wrappers/learn/paging_probe.hpp"

#include <algorithm>

#include "base/text/charset.hpp"
#include "web/formats/json.hpp"
#include "web/html/selector.hpp"
#include "web/http/url.hpp"
#include "wrappers/learn/layout/selectors.hpp"
#include "wrappers/learn/markers.hpp"

namespace formsql {
namespace {

/// A way to a second page: a link or a token that `locator` finds, or else a field with this value.
struct Lead {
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

void add_link_leads(const HtmlPage& page, const std::vector<const Element*>& rows, std::vector<Lead>& leads) {
    if (Selector("[rel~=next][href]").first(page.document()) != nullptr)
        leads.push_back({toml_text("[rel~=next][href]")});
    for (const Element* link : Selector("a[href]").all(page.document())) {
        if (std::any_of(rows.begin(), rows.end(), [&](const Element* row) { return row->contains(*link); }))
            continue;
        const std::string text = link->text();
        const std::string name =
            std::string(link->attribute("aria-label").value_or(link->attribute_or_empty("title")));
        if (says_next(link->attribute_or_empty("class")) && !lasting_classes(*link).empty()) {
            leads.push_back({toml_text("a." + join(lasting_classes(*link), "."))});
        } else if (says_next(text) || has_word("> \u203A \u00BB \u2192 >>", text)) {
            const std::string words(trimmed(text.substr(0, text.find_first_of("0123456789("))));
            leads.push_back({toml_table(
                {{"select", toml_text("a[href]")},
                 {"pattern", toml_text("^" + quote_regex(words) + (words == text ? "$" : ""))}})});
        } else if (says_next(name)) {
            leads.push_back({toml_text(fmt::format(
                "a[{}={}]", link->has("aria-label") ? "aria-label" : "title", css_string(name)))});
        }
    }
}

/// From the link or the button that reads "2".
void add_number_leads(const HtmlPage& page, const Sample& first, std::vector<Lead>& leads) {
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
                leads.push_back({"", field.name, field.value});
        }
    }
}

void add_token_lead(const std::string& path, const std::string& text, std::vector<Lead>& leads) {
    const std::string words = replace_all(snake_case(path), "_", " ");
    if (text.empty() ||
        !(has_word(words, "next") || has_word(words, "cursor") || has_word(words, "after") ||
          words.find("resum") != std::string::npos || words.find("continu") != std::string::npos))
        return;
    if (text.starts_with("http") || text.starts_with('/') || text.starts_with('?'))
        return leads.push_back({toml_text(path)});
    const std::string last = path.substr(path.rfind('/') + 1);
    for (const std::string& field :
         {last, std::string("cursor"), std::string("after"), std::string("page"), std::string("offset"),
          std::string("pageToken"), std::string("page_token")}) {
        leads.push_back({toml_text(path), field, text});
    }
}

std::vector<Lead> leads_from(const Prober& prober, const Sample& first) {
    std::vector<Lead> leads;
    if (link_target(find_header(first.response.headers, "Link").value_or(""), "next"))
        leads.push_back({toml_text("header:Link")});
    if (HttpResponse copy = first.response; prober.layout().format == "html") {
        const HtmlPage page(copy);
        add_link_leads(page, Selector(prober.layout().rows).all(page.document()), leads);
        add_number_leads(page, first, leads);
    }
    bool says_more = false;
    for (const auto& [path, text] : scalars_beside_rows(first, prober.layout())) {
        add_token_lead(path, text, leads);
        says_more = says_more || parse_integer(text) > std::ssize(first.rows);
    }
    // A site may page by a script, and an API says how only in its documentation. A round number of rows
    // hints at it.
    if (!says_more && first.rows.size() % 5 != 0) return leads;
    leads.insert(leads.end(), {{"", "page", "2"}, {"", "p", "2"}});
    for (const char* field : {"offset", "start", "skip"})
        leads.push_back({"", field, std::to_string(first.rows.size())});
    return leads;
}

FoundPaging paging_by(const Lead& lead, size_t size) {
    const std::string field = toml_text(lead.field);
    if (lead.field.empty()) return {{"next", lead.locator}, size, lead.locator};
    if (!lead.locator.empty())
        return {{"cursor", toml_table({{"field", field}, {"select", lead.locator}})},
                size,
                lead.locator,
                lead.field};
    const int64_t second = parse_integer(lead.value).value_or(2);
    const bool is_numbered = second <= 2;
    const std::string first = std::to_string(is_numbered ? second - 1 : second - static_cast<int64_t>(size));
    return {{is_numbered ? "page" : "offset",
             toml_table({{"field", field}, {"first", first}, {"size", std::to_string(size)}})},
            size,
            "",
            lead.field};
}

}  // namespace

std::optional<FoundPaging> probe_paging(Prober& prober, const Sample& first) {
    std::set<std::string> tried;
    for (const Lead& lead : leads_from(prober, first)) {
        const std::optional<std::string> url =
            lead.field.empty()
                ? resolve_url(first.response.url, prober.find(first, lead.locator, true).value_or("none:"))
                : std::nullopt;
        if ((lead.field.empty() && (!url || !same_site(first.response.url, *url))) ||
            !tried.insert(url.value_or(lead.field)).second || !prober.can_spend(20))
            continue;
        Sample& second =
            url ? prober.follow(first, *url) : prober.search(with_field(first.sent, lead.field, lead.value));
        // A page that begins with the second row was counted in rows, and one that is longer took a size.
        const bool moves_on = !second.rows.empty() && second.rows.size() <= first.rows.size() &&
                              second.rows.front() != first.rows.front() &&
                              (first.rows.size() < 2 || second.rows.front() != first.rows[1]);
        second.follows = &first;
        if (moves_on) return paging_by(lead, first.rows.size());
        second.rows.clear();
    }
    return std::nullopt;
}

}  // namespace formsql
