// Completeness, the one place that decides whether a search of a form is whole. Silence is no evidence: a
// search ends only when something says so, and a page that contradicts the end is an error. It does no I/O.
#pragma once

#include <set>

#include "wrappers/search/evidence.hpp"
#include "wrappers/search/page_tally.hpp"
#include "wrappers/search/sign_summary.hpp"

namespace formsql {

/// What is known about the latest page besides its content.
struct PageCircumstances {
    PageAddress address = {};    ///< How it was asked for.
    bool is_repeat = false;      ///< It was an extra request, and only repeated earlier rows.
    int64_t longest_page = 0;    ///< The most rows that the source has been seen to give on a page.
    bool has_every_key = false;  ///< The search asks for certain keys, and has found them all.
};

class Completeness {
public:
    /// If `trusts_exact` is false, `exact = true` is tested instead of being relied on.
    Completeness(const ResultsSpec& results, const PageTally& tally, bool trusts_exact)
        : results_(results), paging_(results.paging.get()), tally_(tally), trusts_exact_(trusts_exact) {}

    /// Judges the page that was last added to the tally. Returns the evidence if the search is whole, and
    /// nothing if another page is needed. Throws a source Error if the pages end and the search is not whole.
    std::optional<Evidence> judge(const Page& page, const PageCircumstances& circumstances);

    /// Whether the page that is needed is an extra request, which only makes sure that there is no more.
    bool next_is_extra() const { return next_is_extra_; }

    /// What suggests more rows, too weakly for an error.
    const std::set<std::string>& doubts() const { return doubts_; }

private:
    std::optional<Evidence> end_of(const Page& page, const PageCircumstances& circumstances);
    std::optional<Evidence> end_of_links(const Page& page, const PageAddress& address);
    std::optional<Evidence> end_of_counting(const Page& page, const PageCircumstances& circumstances);
    std::optional<Evidence> end_at_empty_page(const Page& page);
    std::optional<Evidence> ask_extra();
    bool is_full_of_rows() const;
    bool may_meet_total_by_chance(const Page& page) const;
    void check_stated(const Page& page, Evidence evidence) const;
    void check_signs(Evidence evidence);
    void doubt_repeat();
    std::string advice_for(const Sign& sign) const;

    const ResultsSpec& results_;
    const Paging* paging_;
    const PageTally& tally_;
    bool trusts_exact_;
    bool next_is_extra_ = false;
    bool has_seen_more_ = false;  // Whether `more` has been true, so that its absence now means something.
    SignSummary signs_;           // Those of the last page that the site gave.
    std::set<std::string> doubts_;
};

}  // namespace formsql
