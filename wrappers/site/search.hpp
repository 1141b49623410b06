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

/// Holds the pages against each other and against the total. For the steps of a EventLoop only.
void run_search(SiteSession& site, const RequestGroupPtr& group, Search search,
                std::function<void(SearchResult)> done);

}  // namespace formsql
