// SiteSession, which fetches result pages from one site as a browser would. It logs in and loads the search
// form first, and does either again when the login or the form's token has expired. Not locked. Use it only
// in steps of the event loop.
#pragma once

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
    void receive_form(const PendingPagePtr& pending, const FormLocation& location, HttpResponse response);
    void send(const PendingPagePtr& pending);
    void fetch(const PendingPagePtr& pending, HttpRequest request, Reply reply);
    void receive(const PendingPagePtr& pending, HttpResponse response);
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
};

}  // namespace formsql
