#include "wrappers/search/completeness.hpp"

#include <algorithm>

#include "base/text/strings.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

using SignKind = Sign::Kind;

/// Whether a link may lead to the first page, as the "Next" of some pagers does when there is no other.
bool may_be_first_page(const std::string& url) {
    static const Regex first(R"([=/][01]/?(?:&|$))");
    return first.find(url).has_value();
}

}  // namespace

std::optional<Evidence> Completeness::judge(const Page& page, const PageCircumstances& circumstances) {
    if (page.is_empty_by_status) {
        // A page that is missing by accident has this status too, so a count that is not met still matters.
        std::erase_if(signs_.of_more, std::not_fn(&Sign::is_count));
    } else if (!page.is_past_the_end && !circumstances.is_repeat) {
        signs_ = summarise_signs(page, tally_.position());
    }
    next_is_extra_ = false;
    const std::optional<Evidence> evidence = end_of(page, circumstances);
    has_seen_more_ = has_seen_more_ || page.more == true;
    if (!evidence) return std::nullopt;
    check_stated(page, *evidence);
    check_signs(*evidence);
    if (evidence == Evidence::RepeatedPage) doubt_repeat();
    return evidence;
}

std::optional<Evidence> Completeness::end_of(const Page& page, const PageCircumstances& circumstances) {
    if (page.is_empty_by_status && tally_.position().pages > 1 && paging_->follows_links())
        throw source_error("the site links to this page, and then says that it is not there");
    if (page.is_past_the_end) return Evidence::RefusedPage;
    if (circumstances.is_repeat) return Evidence::RepeatedPage;
    if (tally_.total() && !tally_.is_short_of_total() && page.more != true)
        return may_meet_total_by_chance(page) ? ask_extra() : Evidence::Total;
    if (tally_.page_count() && !tally_.is_short_of_pages() && page.more != true &&
        !tally_.is_short_of_total())
        return Evidence::PageCount;
    if (!page.more.value_or(!has_seen_more_)) return Evidence::Flag;
    if (paging_ == nullptr) return Evidence::OnlyPage;
    return paging_->page_size() ? end_of_counting(page, circumstances)
                                : end_of_links(page, circumstances.address);
}

/// Whether the last page is full if the site counts nested rows, and the items around them are only groups.
bool Completeness::is_full_of_rows() const {
    const std::optional<PageSize> size = paging_->page_size();
    return size && tally_.may_count_rows() && tally_.rows_on_last_page() == size->rows;
}

/// Whether the total may count nested rows, of which some have still to come.
bool Completeness::may_meet_total_by_chance(const Page& page) const {
    if (paging_ == nullptr || !tally_.may_count_rows() || tally_.total() <= std::ssize(tally_.rows()) ||
        page.more == false)
        return false;
    return is_full_of_rows() || (page.next_page && tally_.lengths().back() > 0);
}

std::optional<Evidence> Completeness::ask_extra() {
    next_is_extra_ = true;
    return std::nullopt;
}

std::optional<Evidence> Completeness::end_of_links(const Page& page, const PageAddress& address) {
    const bool is_first = tally_.position().pages == 1;
    if (!page.next_page) return Evidence::NoLink;
    if (tally_.lengths().back() == 0 && signs_.says_last && page.more != true) return Evidence::LastPageSign;
    // A form is posted to the same URL from every page, and the site may keep the position in a session.
    if (page.next_request) return results_.more && !page.more ? ask_extra() : std::nullopt;
    if (paging_->follows_links()) {
        const std::optional<std::string> target = resolve_url(page.url, *page.next_page);
        const bool stays =
            (target == address.url || target == page.url) && !trimmed(*page.next_page).starts_with('#');
        if (stays && !is_first) return Evidence::SelfLink;
        if (is_first && !tally_.total() && !page.more && !is_round(tally_.position().rows) &&
            may_be_first_page(*page.next_page))
            return ask_extra();
    } else if (tally_.lengths().back() == 0 && paging_->page_at({}, *page.next_page, page.url) == address) {
        // With rows, a cursor may stay the same while the site moves on; if it does not, the rows repeat.
        return Evidence::SameCursor;
    }
    return results_.more && !page.more ? ask_extra() : std::nullopt;
}

std::optional<Evidence> Completeness::end_of_counting(const Page& page,
                                                      const PageCircumstances& circumstances) {
    const int64_t length = tally_.lengths().back();
    const PageSize size = *paging_->page_size();
    if (page.more == true) return std::nullopt;
    if (length == 0) return end_at_empty_page(page);
    if (tally_.is_short_of_total() || tally_.is_short_of_pages()) return std::nullopt;
    // A `more` that has never found anything may be a mistake, so it does not overrule a full page.
    if (length >= size.rows) return results_.more || signs_.may_be_last ? ask_extra() : std::nullopt;
    if (!signs_.of_more.empty()) return ask_extra();
    if (results_.more) return Evidence::Flag;
    if (is_full_of_rows() && !signs_.says_last) return ask_extra();
    if (size.is_exact && trusts_exact_) return Evidence::PromisedSize;
    // Pages of one length in rows differ in their number of groups.
    const bool may_be_groups = tally_.may_count_rows() && circumstances.longest_page < size.rows;
    if (length < circumstances.longest_page && !may_be_groups) return Evidence::ShortPage;
    if (signs_.says_last) return Evidence::LastPageSign;
    return circumstances.has_every_key ? Evidence::EveryKey : ask_extra();
}

/// A site may have withdrawn all rows of one page, so if anything suggests more, one more page is tried.
std::optional<Evidence> Completeness::end_at_empty_page(const Page& page) {
    if (tally_.empty_pages_in_a_row() > 1 || paging_->counts_rows() || page.is_empty_by_status)
        return Evidence::EmptyPage;
    if (tally_.is_short_of_pages()) return std::nullopt;
    return signs_.of_more.empty() || tally_.total() ? Evidence::EmptyPage : ask_extra();
}

/// Throws if the end contradicts what the description reads from the pages.
void Completeness::check_stated(const Page& page, Evidence evidence) const {
    const PagePosition position = tally_.position();
    const char* advice = paging_ == nullptr ? "add `next`, `page`, `offset` or `cursor`" : "check the paging";
    if (tally_.is_short_of_total()) {
        throw source_error("the pages end after {} of {} rows; {}, or set `cap` if the site gives no more{}",
                           position.rows, *tally_.total(), advice, tally_.advice_on_items());
    }
    const bool is_withheld = tally_.page_count() && tally_.empty_pages_in_a_row() > 1;
    if (evidence != Evidence::Total && (tally_.is_short_of_pages() || is_withheld))
        throw source_error("the rows end after {} of {} pages; {}",
                           position.pages - tally_.empty_pages_in_a_row(), *tally_.page_count(), advice);
    if (page.more == true)
        throw source_error("`more` says that pages follow, but there is no way to them; {}", advice);
}

void Completeness::check_signs(Evidence evidence) {
    const bool meets_a_count = evidence == Evidence::Total || evidence == Evidence::PageCount;
    // A link that has been followed to nothing is one that the site puts on every page.
    const bool was_followed =
        evidence != Evidence::RepeatedPage && tally_.position().pages > 1 && tally_.lengths().back() == 0;
    for (const Sign& sign : signs_.of_more) {
        if (sign.kind == SignKind::Link && (meets_a_count || was_followed)) continue;
        if (sign.is_count() && evidence == Evidence::Total) continue;
        // A count may be an estimate, so where there is paging, its end weighs more.
        const bool is_weak = meets_a_count || sign.kind == SignKind::MaybeRowCount ||
                             (sign.is_count() && paging_ != nullptr && evidence != Evidence::RepeatedPage);
        const std::string message = fmt::format(
            "after {}, the last page suggests that there are more: {}. {}; if it means something else, set "
            "more = false",
            counted(static_cast<size_t>(tally_.position().rows), "row"), sign.what, advice_for(sign));
        if (!is_weak) throw source_error("{}", message);
        doubts_.insert(message);
    }
}

/// A site that ignores the field for paging also repeats its first page.
void Completeness::doubt_repeat() {
    if (tally_.position().pages > 2 || !is_round(tally_.position().rows) || signs_.may_be_last) return;
    doubts_.insert(
        fmt::format("the second page repeats the first, so its {} rows are taken for all; if there are more, "
                    "check `field` and `first` in `{}`",
                    tally_.position().rows, paging_->key()));
}

std::string Completeness::advice_for(const Sign& sign) const {
    const bool is_paging =
        sign.line.starts_with("next") || sign.line.starts_with("cursor") || sign.line.starts_with("page ");
    if (paging_ != nullptr)
        return fmt::format("Check `{}`, {} {}", paging_->key(), is_paging ? "or replace it by" : "and add",
                           sign.line);
    return fmt::format("Add {} to [results]{}", sign.line,
                       is_paging ? "" : ", with `next`, `page`, `offset` or `cursor`");
}

}  // namespace formsql
