#pragma once

#include "capabilities/forms/binding.hpp"
#include "wrappers/site/site_session.hpp"

namespace formsql {

constexpr int64_t kMaxPagesPerSearch = 100'000;

/// One search of a site, through all of its pages.
struct Search {
    std::vector<Term> terms;

    /// It stops as soon as it is known to take more pages.
    int64_t max_pages = kUnlimited;

    /// If set, pages are asked for one at a time, until this says of a page's rows that they make enough.
    std::function<bool(const std::vector<Row>&)> enough = {};

    /// Whether to give up once the total shows that the cap will be met, or take what the site will give.
    bool stops_at_cap = true;

    /// What the same search gave before, to be kept where the site says that it is unchanged.
    std::vector<Page> earlier = {};
};

struct SearchResult {
    enum class End : uint8_t { Complete, Capped, Stopped };

    End end = End::Complete;
    std::vector<Row> rows = {};  ///< with hidden columns filled in
    int64_t pages = 0;           ///< how many it has; if it was stopped, how many at least
    bool pages_known = true;
    int64_t page_size = 0;  ///< the rows of a full page, if one was seen
    std::string revalidation = {};
};

/// How a kind of source is searched: through form fields and pages, or through SPARQL queries.
class SearchProtocol {
public:
    virtual ~SearchProtocol() = default;

    /// The fields that carry a native query's terms to the site.
    virtual Fields fields_for(const Description& description, const std::vector<Term>& terms) const = 0;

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
