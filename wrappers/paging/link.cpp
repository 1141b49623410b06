// Paging by link: each page links to the one after it.
// Example: next = "a[rel=next]"

#include "base/text/strings.hpp"
#include "web/http/url.hpp"
#include "wrappers/description/paging.hpp"

namespace formsql {
namespace {

class LinkPaging final : public Paging {
public:
    explicit LinkPaging(Locator link) : link_(std::move(link)) {}

    std::string_view key() const override { return "next"; }

    PageAddress page_at(PagePosition /*position*/, const std::string& next_page,
                        const std::string& url) const override {
        if (std::optional<std::string> target = resolve_url(url, next_page);
            target && !trimmed(next_page).starts_with('#'))
            return {.url = std::move(*target)};
        throw source_error(
            "the next link is '{}', and only http and https are followed; if a script turns the pages, use "
            "`page` or `offset`",
            abridged(next_page));
    }

    const Locator* next_locator() const override { return &link_; }
    bool follows_links() const override { return true; }

private:
    Locator link_;
};

}  // namespace

std::shared_ptr<const Paging> read_link_paging(const Setting& setting, const Format& format) {
    return std::make_shared<LinkPaging>(read_locator(setting, format));
}

}  // namespace formsql
