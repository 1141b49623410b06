#include "wrappers/site/interim_page.hpp"

namespace formsql {
namespace {

/// A page with no rows may be an empty frame for them, unless it says that nothing was found.
bool may_be_a_frame(const ResultsSpec& results, const Page& page, const PageExpectation& expected) {
    return page.rows.empty() && !page.total && !page.page_count && !page.matches_empty &&
           !page.is_empty_by_status && (!results.empty || expected.may_be_past_the_end);
}

bool shows_described_error(const ResultsSpec& results, HttpResponse response) {
    if (!results.error) return false;
    try {
        const std::unique_ptr<Document> document = results.format->parse(response);
        return !find_in_response(*results.error, false, response.headers, *document).value_or("").empty();
    } catch (const Error&) {
        return false;  // The page is not in the format of the results.
    }
}

}  // namespace

std::optional<PageRefresh> refresh_to_follow(const Description& description, const HttpResponse& response,
                                             const std::optional<Page>& page,
                                             const PageExpectation& expected) {
    // Any page can pass for the one row, if the description names no element of it.
    const ResultsSpec& results = description.results;
    const bool is_any_page =
        results.is_one_row && results.rows && !results.rows->path && results.format->is_html();
    if (page && !is_any_page && !may_be_a_frame(results, *page, expected)) return std::nullopt;
    std::optional<PageRefresh> refresh = refresh_of(response);
    if (!refresh) return std::nullopt;
    if (!page && shows_described_error(results, response)) refresh->speaks_of_failure = true;
    if (refresh->speaks_of_failure) return !page && description.login ? refresh : std::nullopt;
    const bool leads_past_the_end = expected.may_be_past_the_end && refresh->to != refresh->from;
    return !page || refresh->is_interim() || leads_past_the_end ? refresh : std::nullopt;
}

}  // namespace formsql
