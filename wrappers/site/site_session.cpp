#include "wrappers/site/site_session.hpp"

#include "web/html/selector.hpp"
#include "web/http/url.hpp"
#include "wrappers/site/search_fields.hpp"

namespace formsql {
namespace {

constexpr int kMaxLogouts = 4;

// After this many, the form's token is taken to be good for one search only.
constexpr int kRenewalsBeforeAlways = 3;

Manners manners_for(const Description& description) {
    const RequestSpec& request = description.request;
    Manners manners{{}, request.headers, request.retries, request.robots, description.secrets.has_fields()};
    if (!request.url.empty()) manners.homes.push_back(request.url);
    if (request.form) manners.homes.push_back(request.form->url);
    if (description.login) manners.homes.push_back(description.login->form.url);
    manners.is_secret = [&description](std::string_view text) { return description.secrets.occur_in(text); };
    return manners;
}

/// The selector may name the form, something in it, or something around it.
std::optional<Submission> find_form(const HtmlPage& page, const FormLocation& location, const Fields& given) {
    const Element* form = location.selector->first(page.document());
    if (form != nullptr && form->tag != "form")
        form = form->above("form") != nullptr ? form->above("form") : form->below("form");
    return form != nullptr ? std::optional(submission_of(page, *form, given)) : std::nullopt;
}

bool shows_login(const Description& description, const HtmlPage& page) {
    return description.login && description.login->form.selector->first(page.document()) != nullptr;
}

Error no_form(const HtmlPage& page, const FormLocation& location) {
    return error_at(page.url(),
                    fmt::format("no form matches '{}'; the page may have changed", location.select));
}

}  // namespace

struct Site::Question {
    TaskPtr task;
    PageRequest request;
    std::function<void(Page)> done;
    Turn::Token turn = {};
    int64_t session = 0;  // in which it was last sent
    int logouts = 0;
    bool wants_fresh_form = false;
    bool has_fresh_form = false;

    bool uses_form() const { return request.address.url.empty(); }
};

Site::Site(const Description& description, Network& network, std::unique_ptr<Pace> pace)
    : description_(description),
      client_(network, Lane(description.request.limits, std::move(pace)), manners_for(description)) {}

void Site::ask(const TaskPtr& task, PageRequest request, std::function<void(Page)> done) {
    proceed(std::make_shared<Question>(Question{task, std::move(request), std::move(done)}));
}

void Site::proceed(const QuestionPtr& question) {
    if (turn_.taken() && !question->turn)
        return network().after(question->task, kPollDelay, [this, question] { proceed(question); });
    question->session = session_;
    if (description_.login && !logged_in_) return log_in(question);
    if (renewals_in_a_row_ >= kRenewalsBeforeAlways) question->wants_fresh_form = true;
    const bool needs_form = !form_ || (question->wants_fresh_form && !question->has_fresh_form);
    if (description_.request.form && question->uses_form() && needs_form) return load_form(question);
    if (question->logouts == 0 && !question->wants_fresh_form) question->turn.reset();
    send(question);
}

void Site::log_in(const QuestionPtr& question) {
    question->turn = turn_.take();
    const LoginSpec& login = *description_.login;
    client_.fetch(question->task, {login.form.url}, [this, question, &login](HttpResponse response) {
        if (!response.ok() && response.status != 401 && response.status != 403)
            throw response_error(response);
        const HtmlPage page(response);
        std::optional<Submission> submission = find_form(page, login.form, login.fields);
        if (!submission && session_ == 0)
            throw response.ok() ? no_form(page, login.form) : response_error(response);
        if (!submission)
            return finish_login(question, {.url = page.url(), .status = 200});  // we still are logged in
        override_fields(submission->fields, login.fields);
        client_.fetch(question->task, submission->request(),
                      [this, question](HttpResponse result) { finish_login(question, std::move(result)); });
    });
}

void Site::finish_login(const QuestionPtr& question, HttpResponse response) {
    response.url = without_query(response.url);
    // Some sites lead to a page that is not there after a login that worked.
    if (response.status == 0 || response.status >= 500) throw response_error(response);
    const bool refused = response.status >= 400 && response.status != 404;
    if (refused || shows_login(description_, HtmlPage(response))) {
        throw error_at(response.url,
                       "the login was refused; check the fields under [login] and their variables");
    }
    logged_in_ = true;
    ++session_;
    form_.reset();
    proceed(question);
}

void Site::load_form(const QuestionPtr& question) {
    question->turn = turn_.take();
    // A search that is still out with the old token could spoil the new one.
    if (under_way_.use_count() > 1)
        return network().after(question->task, kPollDelay, [this, question] { proceed(question); });
    const FormLocation& location = *description_.request.form;
    client_.fetch(question->task, {location.url}, [this, question, &location](HttpResponse response) {
        if (description_.login && (response.status == 401 || response.status == 403))
            return logged_out(question, response.url);
        if (!response.ok()) throw response_error(response);
        const HtmlPage page(response);
        if (shows_login(description_, page)) return logged_out(question, page.url());
        form_ = find_form(page, location, description_.request.fields);
        if (!form_) throw no_form(page, location);
        question->has_fresh_form = question->wants_fresh_form;
        proceed(question);
    });
}

void Site::send(const QuestionPtr& question) {
    const PageRequest& own = question->request;
    HttpRequest request{own.address.url};
    if (question->uses_form()) {
        Fields fields = own.fields;
        override_fields(fields, own.address.fields);
        request = search_request(description_, form_ ? &*form_ : nullptr, fields);
    }
    if (!request.body)
        request.headers.insert(request.headers.end(), own.validators.begin(), own.validators.end());
    client_.fetch(question->task, std::move(request),
                  [this, question, out = under_way_](HttpResponse response) {
                      receive(question, std::move(response));
                  });
}

void Site::logged_out(const QuestionPtr& question, const std::string& url) {
    const bool just_logged_in = question->turn && question->logouts > 0;
    if (just_logged_in || ++question->logouts > kMaxLogouts) {
        throw error_at(
            url, "the site refuses us straight after the login; check that this account may see the page");
    }
    if (question->session == session_) logged_in_ = false;
    proceed(question);
}

void Site::receive(const QuestionPtr& question, HttpResponse response) {
    // A site tells of a stale token in any way it likes, so any refusal is worth one try with a fresh form.
    const bool may_renew = description_.request.form && question->uses_form() && !question->has_fresh_form &&
                           response.status != 0 && response.status != 429;
    Page page;
    try {
        page = read_page(description_, std::move(response));
    } catch (const Error&) {
        if (!may_renew) throw;
        question->wants_fresh_form = true;
        return proceed(question);
    }
    if (page.asks_for_login) return logged_out(question, page.url);
    if (question->uses_form()) renewals_in_a_row_ = question->has_fresh_form ? renewals_in_a_row_ + 1 : 0;
    question->turn.reset();
    question->done(std::move(page));
}

}  // namespace formsql
