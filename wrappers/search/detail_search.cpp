#include "wrappers/search/detail_search.hpp"

#include "base/assert.hpp"
#include "wrappers/search/revalidation.hpp"

namespace formsql {
namespace {

SearchResult result_of_detail_page(const Description& description, const Search& search, Page page) {
    if (page.unchanged) page = confirmed_page(search.earlier, 0, page);
    page.rows.resize(1, Row(description.schema.size()));
    page.rows.front()[search.terms.front().column] = search.terms.front().value;
    RevalidationWriter revalidation;
    revalidation.add(description, page);
    return {.evidence = Evidence::OnlyPage,
            .rows = std::move(page.rows),
            .pages = 1,
            .revalidation = revalidation.finish(description),
            .warnings = {page.warnings.begin(), page.warnings.end()},
            .freshness = page.freshness};
}

class DetailProtocol final : public SearchProtocol {
public:
    Fields fields_for(const Description& /*description*/, const std::vector<Term>& terms) const override {
        return {{"detail page", terms.front().value.text()}};
    }

    std::string end_of_search(SiteSession& /*site*/) const override { return "its page has come"; }

    void run(SiteSession& site, const RequestGroupPtr& group, Search search,
             std::function<void(SearchResult)> done) const override {
        const std::optional<DetailAddress>& address = site.description().request.detail;
        FORMSQL_ASSERT(address);
        group->secrets = &site.description().secrets;
        group->only_origins = address->origins;
        PageRequest request{.fields = {},
                            .address = {.url = address->url_of(search.terms.front().value.text())}};
        if (!search.earlier.empty()) request.validator = search.earlier.front().validator;
        site.fetch_page(group, std::move(request),
                        [&site, search = std::move(search), done = std::move(done)](Page page) {
                            done(result_of_detail_page(site.description(), search, std::move(page)));
                        });
    }
};

}  // namespace

const SearchProtocol& detail_protocol() {
    static const DetailProtocol protocol;
    return protocol;
}

}  // namespace formsql
