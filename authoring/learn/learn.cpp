#include "authoring/learn/learn.hpp"

#include <algorithm>

#include "authoring/learn/write_up.hpp"
#include "web/http/url.hpp"
#include "wrappers/extract/page.hpp"
#include "wrappers/loader/load_description.hpp"

namespace formsql {
namespace {

struct StartPage {
    SearchTarget target;
    std::string title = {};
    std::string background = {};
};

Error no_search_error(const HtmlPage& page) {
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

bool has_control(const SearchTarget& target, const std::string& name) {
    return std::any_of(target.controls.begin(), target.controls.end(),
                       [&](const Control& control) { return control.name == name; });
}

/// Whether the form searches something other than the list at `url`. One script may serve many pages, which a
/// hidden field such as `action` tells apart.
bool leads_elsewhere(const SearchTarget& form, const std::string& url, const LearnOptions& options) {
    if (form.submission.action != without_query(url)) return true;
    const auto is_for_form = [&](const auto& example) { return has_control(form, example.first); };
    const auto is_overridden = [&](const Field& parameter) {
        return !has_control(form, parameter.name) && has_field(form.submission.fields, parameter.name) &&
               value_of(form.submission.fields, parameter.name) != parameter.value;
    };
    const Fields parameters = parameters_of(url);
    return std::none_of(options.examples.begin(), options.examples.end(), is_for_form) &&
           std::any_of(parameters.begin(), parameters.end(), is_overridden);
}

StartPage read_start_page(HttpResponse response, const LearnOptions& options) {
    if (!response.ok() && (options.examples.empty() || response.denies_access()))
        throw response_error(response);
    if (!is_html(response) || !response.ok()) return {search_target_at(options.url)};
    const bool has_list = find_layout(response, {}, "").has_value();
    const HtmlPage page(response);
    std::optional<SearchTarget> target = search_target_in(page, options);
    // A URL with parameters and a list is itself a search, unless the form is for the same one.
    const bool is_search = has_list && !query_of(page.url()).empty() && options.form.empty();
    if (target && is_search && leads_elsewhere(*target, page.url(), options)) target.reset();
    if (!target && !has_list && options.examples.empty()) throw no_search_error(page);
    const Element* title = page.document().below("title");
    StartPage start{target ? std::move(*target) : search_target_at(page.url()),
                    title != nullptr ? title->text() : "", target ? page.document().text() : ""};
    for (const Field& field : is_search ? parameters_of(page.url()) : Fields()) {
        if (has_field(start.target.submission.fields, field.name)) continue;
        start.target.submission.fields.push_back(field);
        start.target.controls.push_back({field.name});
    }
    if (has_list) add_link_filters(page, start.target);
    return start;
}

/// Reads every sampled page with the finished description, and adds a remark if one cannot be read.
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
        StartPage start = read_start_page(client.load_start_page(draft), options);
        Prober prober(client, std::move(start.target), options);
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
        // The event loop hides secrets in the errors of a query, but `learn` reads pages outside it.
        throw client.secrets().hide(error);
    }
}

}  // namespace formsql
