// FormLogin, which logs in as a browser does: it loads an HTML form, fills it in and submits it.
#pragma once

#include "web/client/page_refresh.hpp"
#include "wrappers/description/authenticator.hpp"
#include "wrappers/description/form_location.hpp"

namespace formsql {

class FormLogin final : public Authenticator {
public:
    FormLogin(FormLocation form, Fields fields) : form_(std::move(form)), fields_(std::move(fields)) {}

    const std::string& url() const override { return form_.url; }
    void log_in(const LoginAttempt& attempt, std::function<void()> done) const override;
    bool is_login_page(const Element& document) const override;

private:
    void submit(const LoginAttempt& attempt, HttpResponse response, RefreshChain chain,
                const std::function<void()>& done) const;
    void finish(const LoginAttempt& attempt, HttpResponse response, RefreshChain chain,
                const std::function<void()>& done) const;
    void check_accepted(HttpResponse response) const;

    FormLocation form_;
    Fields fields_;
};

/// Reads a `[login]` table, and marks its fields as secrets.
std::shared_ptr<const Authenticator> read_form_login(const Setting& table, Environment& environment);

}  // namespace formsql
