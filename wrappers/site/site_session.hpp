// SiteSession, which fetches result pages from one site as a browser would. It logs in and loads the search
// form first, and does either again when the login or the form's token has expired. Not locked. Use it only
// in steps of the event loop.
#pragma once

#include "web/client/http_client.hpp"
#include "web/html/form.hpp"
#include "wrappers/extract/page.hpp"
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
    SiteSession(const Description& description, EventLoop& event_loop, SiteMemory& memory,
                std::unique_ptr<RateLimiter> rate_limiter);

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

    void load_form(const PendingPagePtr& pending);
    void send(const PendingPagePtr& pending);
    void receive(const PendingPagePtr& pending, HttpResponse response);
    void logged_out(const PendingPagePtr& pending, const std::string& url);

    const Description& description_;
    SiteMemory& memory_;
    HttpClient client_;
    // Held while logging in or reloading the form, and after a refusal until the retried page has arrived.
    StepLock lock_;
    // Each request in flight holds a copy, so the use count tells whether there are any.
    std::shared_ptr<const bool> in_flight_token_ = std::make_shared<const bool>();
    bool logged_in_ = false;
    int64_t session_ = 0;
    std::optional<Submission> form_;
    int renewals_in_a_row_ = 0;
};

}  // namespace formsql
