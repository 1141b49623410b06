#include "wrappers/search/evidence.hpp"

namespace formsql {

std::string_view evidence_text(Evidence evidence) {
    switch (evidence) {
        case Evidence::Total: return "its rows add up to the total";
        case Evidence::PageCount: return "as many pages are read as `pages` states";
        case Evidence::Flag: return "`more` says that no page follows";
        case Evidence::OnlyPage: return "its one page shows no sign of more; the description has no paging";
        case Evidence::NoLink: return "a page has no link or cursor to a next one";
        case Evidence::SelfLink: return "a page links to itself";
        case Evidence::SameCursor: return "an empty page gives the same cursor again";
        case Evidence::EmptyPage: return "a page is empty";
        case Evidence::PromisedSize: return "a page is shorter than `size`, which is exact";
        case Evidence::ShortPage: return "a page is shorter than others of this site";
        case Evidence::LastPageSign:
            return "a short page says that it is the last, or meets a count that it states";
        case Evidence::EveryKey: return "it has a row for each key that it asks for";
        case Evidence::RefusedPage: return "the site refuses the page after the last";
        case Evidence::RepeatedPage: return "the page after the last repeats it";
        case Evidence::BelowRowLimit: break;
    }
    return "the answer is not as long as a row limit, or agrees with the endpoint's count";
}

std::string expected_evidence(const ResultsSpec& results, int64_t longest_page) {
    const auto text = [](Evidence evidence) { return std::string(evidence_text(evidence)); };
    if (results.total) return text(Evidence::Total);
    if (results.pages) return text(Evidence::PageCount);
    if (results.more) return text(Evidence::Flag);
    if (!results.paging) return results.looks_for_more ? text(Evidence::OnlyPage) : "its one page is read";
    const std::optional<PageSize> size = results.paging->page_size();
    if (!size) return text(Evidence::NoLink);
    if (size->is_exact) return text(Evidence::PromisedSize);
    if (longest_page == 0) return "a page is empty or shorter than an earlier one; no page has been seen yet";
    return fmt::format("a page is shorter than {} rows, which this site has been seen to give", longest_page);
}

}  // namespace formsql
