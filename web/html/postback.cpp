#include "web/html/postback.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "web/formats/js_string.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

struct Postback {
    std::string target;
    std::string argument;
    std::string action = {};  ///< That of a postback to another page.
    bool submits = true;      ///< If false, the script only prepares for the button's own submission.
};

/// The arguments of the first call of `function`. There are none unless all are strings, true or false.
std::vector<std::string> arguments_of(std::string_view script, std::string_view function) {
    const size_t at = script.find(function);
    if (at == std::string_view::npos) return {};
    std::string_view rest = trimmed(script.substr(at + function.size()));
    std::vector<std::string> arguments;
    while (rest.starts_with(arguments.empty() ? '(' : ',')) {
        rest = trimmed(rest.substr(1));
        std::optional<std::string> argument = take_js_string(rest);
        if (!argument) {
            argument = rest.substr(0, rest.find_first_of(",) "));
            if (*argument != "true" && *argument != "false") return {};
            rest.remove_prefix(argument->size());
        }
        arguments.push_back(std::move(*argument));
        rest = trimmed(rest);
    }
    return rest.starts_with(')') ? arguments : std::vector<std::string>();
}

std::optional<Postback> postback_in(std::string_view script) {
    // These are the target, the argument, two for validation, the action, trackFocus and clientSubmit.
    if (const std::vector<std::string> options = arguments_of(script, "WebForm_PostBackOptions");
        options.size() == 7)
        return Postback{options[0], options[1], options[4], options[6] == "true"};
    if (const std::vector<std::string> call = arguments_of(script, "__doPostBack"); call.size() == 2)
        return Postback{call[0], call[1]};
    return std::nullopt;
}

/// The form that the scripts of ASP.NET submit, wherever the control stands.
const Element* form_for_postbacks(const HtmlPage& page, const Element& control) {
    for (const Element& element : page.document().descendants()) {
        if (element.tag == "input" &&
            has_word("__EVENTTARGET __VIEWSTATE", element.attribute_or_empty("name")))
            return form_of(page, element);
    }
    return control.above("form");
}

}  // namespace

std::string script_of(const Element& control) {
    const std::string_view href = trimmed(control.attribute_or_empty("href"));
    const bool is_script = folded(href).starts_with("javascript:");
    return std::string(control.attribute_or_empty("onclick")) +
           (is_script ? ";" + percent_decoded(href) : "");
}

std::optional<Submission> submission_on_click(const HtmlPage& page, const Element& control) {
    const std::optional<Postback> postback = postback_in(script_of(control));
    const bool is_by_script = postback && postback->submits;
    if (!is_by_script && !is_submit_button(control)) return std::nullopt;
    const Element* form = is_by_script ? form_for_postbacks(page, control) : form_of(page, control);
    if (form == nullptr) return std::nullopt;
    Submission submission = submission_by(page, *form, is_by_script ? nullptr : &control);
    if (!postback) return submission;
    if (is_by_script)
        override_fields(submission.fields,
                        {{"__EVENTTARGET", postback->target}, {"__EVENTARGUMENT", postback->argument}});
    if (postback->action.empty()) return submission;
    const std::optional<std::string> action = page.resolve(postback->action);
    if (!action) return std::nullopt;
    submission.action = *action;
    return submission;
}

}  // namespace formsql
