#pragma once

#include "web/client/http_client.hpp"
#include "web/html/form.hpp"
#include "wrappers/extract/page.hpp"

namespace formsql {

struct PageRequest {
    Fields fields;  ///< of the search
    PageAddress address;
    Headers validators = {};
};

/// A visit to one site, as a browser would make it: it logs in, loads the form, and does either again when
/// the site has forgotten us. For the steps of a EventLoop only.
class SiteSession {
public:
    SiteSession(const Description& description, EventLoop& event_loop,
                std::unique_ptr<RateLimiter> rate_limiter);

    const Description& description() const { return description_; }
    EventLoop& event_loop() const { return client_.event_loop(); }

    /// Gets one page of results. A failure goes to `group`.
    void ask(const RequestGroupPtr& group, PageRequest request, std::function<void(Page)> done);

    /// Whether the site has been seen to give a total above its cap, so that a total at the cap is true.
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
    HttpClient client_;
    StepLock
        lock_;  // held while logging in or renewing the form, until the question that needed it is answered
    std::shared_ptr<const bool> under_way_ =
        std::make_shared<const bool>();  // each page that is out holds a copy
    bool logged_in_ = false;
    int64_t session_ = 0;
    std::optional<Submission> form_;
    int renewals_in_a_row_ = 0;
};

}  // namespace formsql
