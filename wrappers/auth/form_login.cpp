#include "wrappers/auth/form_login.hpp"

#include "web/client/excerpt.hpp"
#include "web/client/http_client.hpp"
#include "web/html/selector.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

// A page that stays longer after a login is a part of the site, and its refresh may well log us out.
constexpr Duration kLongestGreeting = std::chrono::seconds(5);

}  // namespace

void FormLogin::log_in(const LoginAttempt& attempt, std::function<void()> done) const {
    if (attempt.login_page) return submit(attempt, *attempt.login_page, {}, done);
    attempt.client.fetch(attempt.group, {form_.url},
                         [this, attempt, done = std::move(done)](HttpResponse response) {
                             submit(attempt, std::move(response), {}, done);
                         });
}

void FormLogin::submit(const LoginAttempt& attempt, HttpResponse response, RefreshChain chain,
                       const std::function<void()>& done) const {
    if (!response.ok() && !response.denies_access()) throw response_error(response);
    const HttpResponse head = head_of(response);
    const HtmlPage page(response);
    std::optional<Submission> submission = form_.submission(page, fields_);
    const std::optional<PageRefresh> refresh = submission ? std::nullopt : refresh_of(head);
    if (refresh && (refresh->is_interim() || !attempt.is_renewal)) {
        const auto reply = [this, attempt, done](HttpResponse next, RefreshChain longer) {
            submit(attempt, std::move(next), longer, done);
        };
        if (chain.follow(attempt.client, attempt.group, *refresh, reply)) return;
    }
    // If the site does not show the form again, the earlier login is still valid.
    if (!submission && attempt.is_renewal) return done();
    if (!submission) throw response.ok() ? form_.not_found(page) : response_error(response);

    override_fields(submission->fields, fields_);
    HttpRequest request = submission->request();
    request.is_login = true;
    attempt.client.fetch(attempt.group, std::move(request), [this, attempt, done](HttpResponse result) {
        finish(attempt, std::move(result), {}, done);
    });
}

/// A page that leads on may lead to the one that sets the session's cookie, or back to the form.
void FormLogin::finish(const LoginAttempt& attempt, HttpResponse response, RefreshChain chain,
                       const std::function<void()>& done) const {
    const std::optional<PageRefresh> refresh = refresh_of(head_of(response));
    check_accepted(std::move(response));
    if (refresh && refresh->to != refresh->from &&
        (refresh->is_interim() || refresh->delay <= kLongestGreeting)) {
        const auto reply = [this, attempt, done](HttpResponse next, RefreshChain longer) {
            finish(attempt, std::move(next), longer, done);
        };
        if (chain.follow(attempt.client, attempt.group, *refresh, reply)) return;
    }
    done();
}

void FormLogin::check_accepted(HttpResponse response) const {
    response.url = without_query(response.url);
    if (response.status == 0 || response.status >= 500) throw response_error(response);
    // Some sites redirect to a missing page after a successful login, so a 404 is not a refusal.
    const bool refused = response.status >= 400 && response.status != 404;
    const HttpResponse head = head_of(response);
    if (refused || is_login_page(HtmlPage(response).document())) {
        throw error_at(head.url,
                       "the login was refused; check the fields under [login] and their variables" +
                           quotation(excerpt_of(head)),
                       ErrorCode::LoginRefused);
    }
}

bool FormLogin::is_login_page(const Element& document) const {
    return form_.selector->first(document) != nullptr;
}

std::shared_ptr<const Authenticator> read_form_login(const Setting& table, Environment& environment) {
    table.allow({"url", "select", "fields"});
    // `select` is required here, because it also tells a login page from any other.
    table.at("select");
    FormLocation form = FormLocation::read(table, environment);
    Fields fields = environment.fields(table.at("fields"));
    for (const Field& field : fields) {
        environment.secrets().add_field(field.name);
        environment.secrets().add_value(field.value);
    }
    return std::make_shared<const FormLogin>(std::move(form), std::move(fields));
}

}  // namespace formsql
