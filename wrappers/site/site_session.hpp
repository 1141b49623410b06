// SiteSession, which fetches result pages from one site as a browser would. It logs in and loads the search
// form first, and does either again when the login or the form's token has expired. It waits at pages that
// only lead on. Not locked. Use it only in steps of the event loop.
#pragma once

#include "web/client/page_refresh.hpp"
#include "web/html/form.hpp"
#include "wrappers/extract/page.hpp"
#include "wrappers/site/site_access.hpp"
#include "wrappers/site/site_memory.hpp"

namespace formsql {

struct PageRequest {
    Fields fields;  ///< The search's fields, without those for paging.
    PageAddress address;
    std::optional<Validator> validator = {};
    PageExpectation expected = {};
};

class SiteSession {
public:
    SiteSession(const Description& description, SiteMemory& memory, SiteAccess& access)
        : description_(description),
          memory_(memory),
          access_(access),
          client_(access.client()),
          login_(access.login()) {}

    const Description& description() const { return description_; }
    SiteMemory& memory() const { return memory_; }
    EventLoop& event_loop() const { return client_.event_loop(); }

    /// Gets one page of results. A failure goes to `group`.
    void fetch_page(const RequestGroupPtr& group, PageRequest request, std::function<void(Page)> done);

    /// Whether the site has been seen to report a total above its cap. If so, a total equal to the cap is
    /// exact.
    bool counts_past_cap = false;

private:
    struct PendingPage;
    using PendingPagePtr = std::shared_ptr<PendingPage>;

    void proceed(const PendingPagePtr& pending);
    void log_in(const PendingPagePtr& pending);

    void load_form(const PendingPagePtr& pending, const FormLocation& location);
    void receive_form(const PendingPagePtr& pending, const FormLocation& location, HttpResponse response,
                      RefreshChain chain);
    void send(const PendingPagePtr& pending);
    void fetch(const PendingPagePtr& pending, HttpRequest request, Reply reply);
    void receive(const PendingPagePtr& pending, HttpResponse response, RefreshChain chain);
    void deliver(const PendingPagePtr& pending, Page page);
    bool follow(const PendingPagePtr& pending, const PageRefresh& refresh, RefreshChain chain);
    bool may_serve_other_searches(const PendingPagePtr& pending, const PageRefresh& refresh);
    void logged_out(const PendingPagePtr& pending, const HttpResponse& refusal);
    bool uses_token() const { return description_.login && description_.login->uses_token(); }

    const Description& description_;
    SiteMemory& memory_;
    SiteAccess& access_;
    HttpClient& client_;
    LoginState& login_;
    std::optional<Submission> form_;
    int64_t form_session_ = 0;  // The login session in which the form was loaded.
    int renewals_in_a_row_ = 0;
    int64_t pages_sent_ = 0;
    // The site keeps one search for each visitor, so a second would take the place of the first.
    bool sends_one_at_a_time_ = false;
    std::map<std::string, std::weak_ptr<PendingPage>> refresh_targets_;
};

}  // namespace formsql
