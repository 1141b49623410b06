#include "wrappers/learn/learn.hpp"

#include <algorithm>

#include "web/http/url.hpp"
#include "wrappers/extract/page.hpp"
#include "wrappers/learn/write_up.hpp"
#include "wrappers/loader/load_description.hpp"

namespace formsql {
namespace {

struct Start {
    Entrance entrance;
    std::string title = {};
    std::string background = {};
};

Error no_way_in(const HtmlPage& page) {
    if (page.document().below("script") == nullptr)
        return error_at(
            page.url(),
            "the page has no search form and no list of rows. If it has a form, name it with --form");
    return error_at(page.url(),
                    "the page has no search form and no list of rows without JavaScript, which formsql does "
                    "not run. Search on it with your browser's "
                    "network panel open, find the request to the API that returns the rows, usually as JSON, "
                    "and give learn that URL");
}

bool has_control(const Entrance& entrance, const std::string& name) {
    return std::any_of(entrance.controls.begin(), entrance.controls.end(),
                       [&](const Control& own) { return own.name == name; });
}

/// One script may serve many pages, which a hidden field such as `action` tells apart.
bool leads_elsewhere(const Entrance& form, const std::string& url, const LearnOptions& options) {
    if (form.submission.action != without_query(url)) return true;
    const auto is_for_form = [&](const auto& example) { return has_control(form, example.first); };
    const auto is_overridden = [&](const Field& own) {
        return !has_control(form, own.name) && has_field(form.submission.fields, own.name) &&
               value_of(form.submission.fields, own.name) != own.value;
    };
    const Fields parameters = parameters_of(url);
    return std::none_of(options.examples.begin(), options.examples.end(), is_for_form) &&
           std::any_of(parameters.begin(), parameters.end(), is_overridden);
}

Start start_at(HttpResponse response, const LearnOptions& options) {
    if (!response.ok() && (options.examples.empty() || response.denies_access()))
        throw response_error(response);
    if (!is_html(response) || !response.ok()) return {entrance_at(options.url)};
    const bool has_list = find_layout(response, {}, "").has_value();
    const HtmlPage page(response);
    std::optional<Entrance> entrance = entrance_in(page, options);
    // A URL with parameters and a list is itself a search, unless the form is for the same one.
    const bool is_search = has_list && !query_of(page.url()).empty() && options.form.empty();
    if (entrance && is_search && leads_elsewhere(*entrance, page.url(), options)) entrance.reset();
    if (!entrance && !has_list && options.examples.empty()) throw no_way_in(page);
    const Element* title = page.document().below("title");
    Start start{entrance ? std::move(*entrance) : entrance_at(page.url()),
                title != nullptr ? title->text() : "", entrance ? page.document().text() : ""};
    for (const Field& field : is_search ? parameters_of(page.url()) : Fields()) {
        if (has_field(start.entrance.submission.fields, field.name)) continue;
        start.entrance.submission.fields.push_back(field);
        start.entrance.controls.push_back({field.name});
    }
    if (has_list) add_link_filters(page, start.entrance);
    return start;
}

/// Reads every page that was seen by the finished description.
void check_draft(const Prober& prober, Draft& draft) {
    const Description description = parse_description("draft", draft.toml(), "the draft", {});
    for (const Sample& sample : prober.samples()) {
        try {
            if (!sample.rows.empty()) read_page(description, sample.response);
        } catch (const Error& error) {
            draft.remarks.push_back(
                unconfirmed(fmt::format("one page could not be read this way: {}", error.what())));
            return;
        }
    }
}

}  // namespace

std::string learn(const LearnOptions& options) {
    if (!resolve_url("", options.url))
        throw usage_error("'{}' is not a whole http:// or https:// URL", without_credentials(options.url));
    if (!password_in(options.url).empty())
        throw usage_error(
            "the URL has a password, which the description would show; give it with --header "
            "Authorization=VARIABLE");
    BlockingClient client(options);
    try {
        Draft draft;
        Start start = start_at(client.enter(draft), options);
        Prober prober(client, std::move(start.entrance), options);
        write_up(survey(prober, options, start.background), prober, draft);
        if (!start.title.empty()) draft.top.push_back({"description", toml_text(abridged(start.title))});
        check_draft(prober, draft);
        const std::string name = options.name.empty() ? "NAME" : options.name;
        draft.remarks.insert(
            draft.remarks.begin(),
            {fmt::format("Drafted by `formsql learn` from {}, in {}.", without_query(options.url),
                         counted(static_cast<size_t>(client.requests()), "request")),
             fmt::format("Save it as sources/{0}.toml; `formsql check {0}` tries it. Types are those of the "
                         "rows seen.",
                         name)});
        for (std::string& remark : draft.remarks) remark = client.secrets().hide(remark);
        return draft.toml();
    } catch (const Error& error) {
        // Unlike a query, learn reads pages outside the event loop, so its failures have not passed there.
        throw client.secrets().hide(error);
    }
}

}  // namespace formsql
