#include "wrappers/search/sign_summary.hpp"

namespace formsql {

SignSummary summarise_signs(const Page& page, PagePosition position) {
    using Kind = Sign::Kind;
    SignSummary summary;
    bool meets_a_count = false;
    for (const Sign& sign : page.signs) {
        const int64_t reached = sign.kind == Kind::PageCount ? position.pages : position.rows;
        const bool is_doubtful = sign.kind == Kind::MaybeRowCount;
        if (!sign.is_count() || (sign.number > reached && (!is_doubtful || is_round(reached))))
            summary.of_more.push_back(sign);
        if (!sign.is_count() || sign.number != reached) continue;
        // On the first page, `count` may be the number of rows on that page.
        meets_a_count = meets_a_count || !is_doubtful || position.pages > 1;
        summary.may_be_last = true;
    }
    if (meets_a_count || (summary.may_be_last && !is_round(position.rows)))
        std::erase_if(summary.of_more, [](const Sign& sign) { return sign.kind == Kind::Link; });
    summary.says_last = summary.of_more.empty() && (page.says_last || meets_a_count);
    summary.may_be_last = summary.says_last || (summary.may_be_last && summary.of_more.empty());
    return summary;
}

}  // namespace formsql
