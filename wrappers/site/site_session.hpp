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
/// the site has forgotten us. For the steps of a Network only.
class Site {
public:
    Site(const Description& description, Network& network, std::unique_ptr<Pace> pace);

    const Description& description() const { return description_; }
    Network& network() const { return client_.network(); }

    /// A failure goes to the task, as a source Error that may still hold secrets.
    void ask(const TaskPtr& task, PageRequest request, std::function<void(Page)> done);

    /// Whether the site has been seen to give a total above its cap, so that a total at the cap is true.
    bool counts_past_cap = false;

private:
    struct Question;
    using QuestionPtr = std::shared_ptr<Question>;

    void proceed(const QuestionPtr& question);
    void log_in(const QuestionPtr& question);
    void finish_login(const QuestionPtr& question, HttpResponse response);
    void load_form(const QuestionPtr& question);
    void send(const QuestionPtr& question);
    void receive(const QuestionPtr& question, HttpResponse response);
    void logged_out(const QuestionPtr& question, const std::string& url);

    const Description& description_;
    Client client_;
    Turn turn_;  // held while logging in or renewing the form, until the question that needed it is answered
    std::shared_ptr<const bool> under_way_ =
        std::make_shared<const bool>();  // each page that is out holds a copy
    bool logged_in_ = false;
    int64_t session_ = 0;
    std::optional<Submission> form_;
    int renewals_in_a_row_ = 0;
};

}  // namespace formsql
