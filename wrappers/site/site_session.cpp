#include "wrappers/site/site_session.hpp"

#include "web/client/excerpt.hpp"
#include "web/http/rate_limit_headers.hpp"
#include "web/http/url.hpp"
#include "wrappers/site/interim_page.hpp"
#include "wrappers/site/search_fields.hpp"

namespace formsql {
namespace {

constexpr int kMaxLogouts = 4;

// After this many reloads of the form in a row, its token is assumed to be valid for one search only.
constexpr int kRenewalsBeforeAlways = 3;

/// Whether a page that passes for the end of a search could also be the site's refusal of a stale token.
bool may_be_a_refusal(const Description& description, const Page& page) {
    return page.rows.empty() && !page.matches_empty &&
           (page.is_past_the_end || description.results.format->is_html());
}

/// Whether a new token may mend a refusal. Status 403 means that the token lacks a right (RFC 6750), but some
/// APIs also give it for one that has expired. `may_be_stale` is false if the token has never worked.
bool asks_for_new_token(const HttpResponse& refusal, bool may_be_stale) {
    const std::string challenge = find_header(refusal.headers, "WWW-Authenticate").value_or("");
    if (challenge.find("insufficient_scope") != std::string::npos) return false;
    return refusal.status == 401 || may_be_stale || challenge.find("invalid_token") != std::string::npos;
}

Error token_refused(const HttpResponse& refusal, bool was_sent_token) {
    const std::string excerpt = excerpt_of(refusal);
    const std::string challenge =
        abridged(find_header(refusal.headers, "WWW-Authenticate").value_or(""), 300);
    return error_at(
        refusal.url,
        fmt::format(
            "status {}; {}{}", refusal.status,
            was_sent_token
                ? "the site refuses the token; check that its account and its scope may see the page"
                : "the site leads here, but the token goes only to origins that the description names",
            quotation(has_letter(excerpt) ? excerpt : challenge)),
        ErrorCode::LoginRefused);
}

Error with_reason_for_extra_request(const Error& error) {
    return error.with_message(
        fmt::format("{}. This page was asked for to make sure that the one before was the last; `total`, "
                    "`pages`, `more`, or exact = true beside `size` would make that needless",
                    error.what()));
}

}  // namespace

/// A page that has been asked for and not yet delivered, with the state of its retries.
struct SiteSession::PendingPage {
    RequestGroupPtr group;
    PageRequest request;
    std::function<void(Page)> done;
    int64_t login_failures;  // Those that there had been before it was asked for.
    StepLock::Token lock = {};
    int64_t session = 0;  // The login session in which it was last sent.
    int logouts = 0;
    bool wants_fresh_form = false;
    bool has_fresh_form = false;

    // These describe the last time that it was sent.
    std::shared_ptr<const bool> in_flight = {};
    int64_t number = 0;
    bool was_sent_alone = false;
    bool was_refreshed = false;
    // After a page that tells of a failure, refreshes are followed only in case they lead to the login.
    bool has_met_failure = false;
    std::optional<Error> failure = {};

    bool uses_form() const { return request.address.url.empty(); }
};

void SiteSession::fetch_page(const RequestGroupPtr& group, PageRequest request,
                             std::function<void(Page)> done) {
    proceed(std::make_shared<PendingPage>(
        PendingPage{group, std::move(request), std::move(done), login_.failures()}));
}

void SiteSession::proceed(const PendingPagePtr& pending) {
    pending->in_flight.reset();
    if (login_.lock.taken() && !pending->lock)
        return event_loop().after(pending->group, kPollDelay, [this, pending] { proceed(pending); });
    pending->session = login_.session();
    if (description_.login && !login_.is_valid(access_.now())) return log_in(pending);
    if (form_session_ != login_.session()) form_.reset();
    if (renewals_in_a_row_ >= kRenewalsBeforeAlways) pending->wants_fresh_form = true;
    const bool needs_form = !form_ || (pending->wants_fresh_form && !pending->has_fresh_form);
    if (description_.request.form && pending->uses_form() && needs_form)
        return load_form(pending, *description_.request.form);
    if (sends_one_at_a_time_) {
        pending->lock = login_.lock.take();
        if (login_.in_flight.use_count() > 1)
            return event_loop().after(pending->group, kPollDelay, [this, pending] { proceed(pending); });
    } else if (pending->logouts == 0 && !pending->wants_fresh_form) {
        pending->lock.reset();
    }
    send(pending);
}

void SiteSession::log_in(const PendingPagePtr& pending) {
    login_.rethrow_failure_after(pending->login_failures);
    pending->lock = login_.lock.take();
    login_.log_in(*description_.login, client_, pending->group, access_.now(),
                  [this, pending] { proceed(pending); });
}

void SiteSession::load_form(const PendingPagePtr& pending, const FormLocation& location) {
    pending->lock = login_.lock.take();
    // A search that is still in flight with the old token could invalidate the new one.
    if (login_.in_flight.use_count() > 1)
        return event_loop().after(pending->group, kPollDelay, [this, pending] { proceed(pending); });
    fetch(pending, {location.url}, [this, pending, &location](HttpResponse response) {
        receive_form(pending, location, std::move(response), {});
    });
}

void SiteSession::receive_form(const PendingPagePtr& pending, const FormLocation& location,
                               HttpResponse response, RefreshChain chain) {
    if (description_.login && response.denies_access()) return logged_out(pending, response);
    if (!response.ok()) throw response_error(response);
    const HttpResponse head = head_of(response);
    const HtmlPage page(response);
    if (description_.login && description_.login->is_login_page(page.document()))
        return logged_out(pending, head);
    form_ = location.submission(page, description_.request.fields);
    if (!form_) {
        const std::optional<PageRefresh> refresh = refresh_of(head);
        const auto arrive = [this, pending, &location](HttpResponse next, RefreshChain longer) {
            receive_form(pending, location, std::move(next), longer);
        };
        if (refresh && chain.follow(client_, pending->group, *refresh, arrive)) return;
        throw location.not_found(page);
    }
    form_session_ = pending->session;
    pending->has_fresh_form = pending->wants_fresh_form;
    proceed(pending);
}

void SiteSession::send(const PendingPagePtr& pending) {
    const PageRequest& page_request = pending->request;
    HttpRequest request{page_request.address.url, page_request.address.body, page_request.address.headers};
    if (pending->uses_form()) {
        Fields fields = page_request.fields;
        override_fields(fields, page_request.address.fields);
        request = search_request(description_, form_ ? &*form_ : nullptr, fields);
    }
    request.validator = page_request.validator;
    pending->was_sent_alone = login_.in_flight.use_count() == 1;
    pending->in_flight = login_.in_flight;
    pending->number = ++pages_sent_;
    pending->was_refreshed = pending->has_met_failure = false;
    pending->failure.reset();
    fetch(pending, std::move(request),
          [this, pending](HttpResponse response) { receive(pending, std::move(response), {}); });
}

/// Sends a request in the present session. If that has a token which ends while the request waits for its
/// turn, the page starts over.
void SiteSession::fetch(const PendingPagePtr& pending, HttpRequest request, Reply reply) {
    if (uses_token()) {
        request.is_outdated = [this, session = pending->session] {
            return session != login_.session() || !login_.is_valid(access_.now());
        };
    }
    client_.fetch(pending->group, std::move(request),
                  [this, pending, reply = std::move(reply)](HttpResponse response) {
                      if (response.is_withdrawn) return proceed(pending);
                      reply(std::move(response));
                  });
}

void SiteSession::logged_out(const PendingPagePtr& pending, const HttpResponse& refusal) {
    const bool just_logged_in = pending->lock && pending->logouts > 0;
    ++pending->logouts;
    if (uses_token()) {
        // The renewals need no other bound, since each one ends with a page or with this error.
        const bool may_be_stale = pending->session != login_.session() || login_.has_worked();
        if (just_logged_in || !client_.trusts(refusal.url) || !asks_for_new_token(refusal, may_be_stale))
            throw token_refused(refusal, client_.trusts(refusal.url));
    } else if (just_logged_in || pending->logouts > kMaxLogouts) {
        throw error_at(
            refusal.url,
            "the site refuses us straight after the login; check that this account may see the page",
            ErrorCode::LoginRefused);
    }
    login_.end(pending->session);
    proceed(pending);
}

void SiteSession::receive(const PendingPagePtr& pending, HttpResponse response, RefreshChain chain) {
    const HttpResponse head = head_of(response);
    login_.observe(pending->session, response.ok());
    const PageExpectation& expected = pending->request.expected;
    std::optional<Page> page;
    try {
        page = read_page(description_, std::move(response), expected);
    } catch (const Error& error) {
        if (!pending->failure)
            pending->failure = expected.may_be_past_the_end ? with_reason_for_extra_request(error) : error;
    }
    if (page && page->asks_for_login) return logged_out(pending, head);
    if (const std::optional<PageRefresh> refresh = refresh_to_follow(description_, head, page, expected);
        refresh && follow(pending, *refresh, chain))
        return;
    // Sites report a stale token in many ways, so any refusal is retried once with a fresh form.
    const bool may_renew = description_.request.form && pending->uses_form() && !pending->has_fresh_form &&
                           head.status != 0 && !is_rate_limited(head);
    if (pending->failure && !may_renew) throw Error(*pending->failure);
    if (!page || pending->failure ||
        (may_renew && expected.may_be_past_the_end && may_be_a_refusal(description_, *page))) {
        pending->wants_fresh_form = true;
        return proceed(pending);
    }
    deliver(pending, std::move(*page));
}

void SiteSession::deliver(const PendingPagePtr& pending, Page page) {
    if (sends_one_at_a_time_ && pending->was_refreshed && !pending->lock) return proceed(pending);
    if (pending->uses_form() && !(pending->request.expected.may_be_past_the_end && page.rows.empty()))
        renewals_in_a_row_ = pending->has_fresh_form ? renewals_in_a_row_ + 1 : 0;
    pending->lock.reset();
    pending->in_flight.reset();
    pending->done(std::move(page));
}

/// Returns false if the refresh is not followed, and the page stands as it is.
bool SiteSession::follow(const PendingPagePtr& pending, const PageRefresh& refresh, RefreshChain chain) {
    if (refresh.delay > client_.timeout()) return false;
    pending->has_met_failure = pending->has_met_failure || refresh.speaks_of_failure;
    const std::optional<Error> why_not_results = pending->failure;
    if (!pending->has_met_failure) {
        pending->failure.reset();
        pending->was_refreshed = true;
        if (may_serve_other_searches(pending, refresh)) sends_one_at_a_time_ = true;
    }
    if (sends_one_at_a_time_ && !pending->lock) {
        const bool is_alone = pending->was_sent_alone && pending->number == pages_sent_ &&
                              login_.in_flight.use_count() == 2 && !login_.lock.taken();
        if (!is_alone) {
            proceed(pending);
            return true;
        }
        pending->lock = login_.lock.take();
    }
    const auto arrive = [this, pending](HttpResponse next, RefreshChain longer) {
        receive(pending, std::move(next), longer);
    };
    try {
        return chain.follow(client_, pending->group, refresh, arrive);
    } catch (const Error& error) {
        // The page may be the right one after all, and the description wrong.
        if (!why_not_results) throw;
        throw error.with_message(
            fmt::format("{}. It is not a page of results: {}", error.what(), why_not_results->what()));
    }
}

/// Whether the target of a refresh may show whichever search the visitor has made last.
bool SiteSession::may_serve_other_searches(const PendingPagePtr& pending, const PageRefresh& refresh) {
    std::erase_if(refresh_targets_, [](const auto& target) { return target.second.expired(); });
    if (refresh_targets_.try_emplace(refresh.to, pending).first->second.lock() != pending) return true;
    const std::string path = path_and_query(refresh.to);
    return path.find_first_of("?0123456789") == std::string::npos;
}

}  // namespace formsql
