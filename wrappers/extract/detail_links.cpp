#include "wrappers/extract/detail_links.hpp"

#include "base/text/strings.hpp"
#include "web/html/selector.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

std::string base_of_links(const Element* html, const std::string& url) {
    static const Selector base("base[href]");
    const Element* element = html != nullptr ? base.first(*html) : nullptr;
    return element != nullptr ? resolve_url(url, element->attribute("href").value_or("")).value_or(url) : url;
}

}  // namespace

void fix_detail_links(const Description& description, const Element* html, Page& page) {
    for (const DetailSpec& detail : description.details) {
        if (!detail.address.url.empty()) continue;
        const std::string base = without_credentials(base_of_links(html, page.url));
        const std::string usual = without_credentials(detail.address.base);
        for (Row& row : page.rows) {
            Value& link = row[detail.link];
            if (!link.is_text() || link.text().starts_with('#')) continue;
            const std::optional<std::string> target = resolve_url(base, link.text());
            if (!target || target == resolve_url(usual, link.text())) continue;
            if (!description.secrets.may_store(*target) && description.secrets.may_store(link.text()))
                throw source_error(
                    "the link '{}' is relative to a URL with a secret in it, which cannot be cached; set "
                    "`url` under [detail.{}]",
                    abridged(link.text()), description.schema[detail.link].name);
            link = *target;
        }
    }
}

}  // namespace formsql
