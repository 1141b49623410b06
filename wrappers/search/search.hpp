// Search, one search of a site through all of its pages; its SearchResult; and SearchProtocol, the interface
// that runs it.
#pragma once

#include <set>

#include "capabilities/forms/binding.hpp"
#include "wrappers/search/evidence.hpp"
#include "wrappers/site/site_session.hpp"

namespace formsql {

constexpr int64_t kMaxPagesPerSearch = 100'000;

struct Search {
    std::vector<Term> terms;

    /// The search stops as soon as it is known to have more pages than this.
    int64_t max_pages = kUnlimited;

    /// If set, pages are requested one at a time. It is called with the rows of each, and returns true to
    /// stop the search.
    std::function<bool(const std::vector<Row>&)> enough = {};

    /// Whether to stop once the total shows that the cap will be reached. If false, the search takes all the
    /// rows that the site gives.
    bool stops_at_cap = true;

    /// The pages that the same search gave before. Each is reused if the site says that it is unchanged.
    std::vector<Page> earlier = {};

    /// What was seen of the site's page size before this time is not relied on.
    Time trusts_memory_since = Time::min();
    /// Whether to rely on `exact = true`, which `check` puts to the test.
    bool trusts_exact = true;
};

struct SearchResult {
    enum class End : uint8_t { Complete, Capped, Stopped };

    End end = End::Complete;
    Evidence evidence = Evidence::BelowRowLimit;  ///< Why it is whole, if it is complete.
    std::vector<Row> rows = {};                   ///< The rows have their hidden columns filled in.
    int64_t pages = 0;                            ///< The number of pages; a lower bound if it was stopped.
    bool pages_known = true;
    int64_t page_size = 0;  ///< The rows of a full page; 0 if none was seen.
    /// The annotation for the view, from RevalidationWriter.
    std::string revalidation = {};
    std::set<std::string> warnings = {};         ///< Those of all its pages.
    std::set<std::string_view> keys_found = {};  ///< The keys of `[results]` whose locators have matched.
    int64_t short_page =
        0;  ///< The rows of a page that was shorter than `size` and not the last; 0 if none was.
    Freshness freshness = {};  ///< That of its least lasting page.
};

/// How a kind of source is searched: through form fields and pages, or through SPARQL queries.
class SearchProtocol {
public:
    virtual ~SearchProtocol() = default;

    /// The fields that carry a native query's terms to the site.
    virtual Fields fields_for(const Description& description, const std::vector<Term>& terms) const = 0;

    /// What is expected to show that a search is whole, for a person to read.
    virtual std::string end_of_search(SiteSession& site) const = 0;

    /// Sends the search and passes its result to `done`. A failure goes to `group`. Call it only from a step
    /// of the event loop.
    virtual void run(SiteSession& site, const RequestGroupPtr& group, Search search,
                     std::function<void(SearchResult)> done) const = 0;
};

/// The fields that the source's protocol sends for `terms`.
inline Fields search_fields(const Description& description, const std::vector<Term>& terms) {
    return description.request.protocol->fields_for(description, terms);
}

/// Runs a search by the source's protocol.
inline void run_search(SiteSession& site, const RequestGroupPtr& group, Search search,
                       std::function<void(SearchResult)> done) {
    site.description().request.protocol->run(site, group, std::move(search), std::move(done));
}

}  // namespace formsql
