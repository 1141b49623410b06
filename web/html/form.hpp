// HTML forms: the controls of a form, and the request that submitting it sends, following the HTML standard's
// form submission algorithm.
#pragma once

#include <vector>

#include "web/html/html_page.hpp"

namespace formsql {

/// What pressing a form's button would send, with nothing filled in.
struct Submission {
    std::string action;
    bool post = false;
    BodyType body = BodyType::Form;
    std::string charset = "UTF-8";
    Fields fields = {};
    std::string page = {};  ///< The URL of the page that has the form.

    HttpRequest request() const;
};

/// The inputs, buttons, menus and text areas that a form owns and that are not disabled, in order.
std::vector<const Element*> controls_of(const HtmlPage& page, const Element& form);

/// The type of a control. For an <input> it is in lower case, and "text" if unknown. For a <button> it is
/// "submit", "reset" or "button". For any other element it is the tag.
std::string control_type(const Element& control);

bool is_submit_button(const Element& control);

/// Whether a control is disabled, by itself or by a <fieldset> around it.
bool is_disabled(const Element& control);

/// The form that owns a control; null if there is none.
const Element* form_of(const HtmlPage& page, const Element& control);

/// The options of a <select> that are not disabled.
std::vector<const Element*> options_of(const Element& select);
std::string option_value(const Element& option);

/// Builds the form's submission. The button pressed is the one that `given` names, or else the first. Throws
/// a source Error if the form's action is not an http or https URL.
Submission submission_of(const HtmlPage& page, const Element& form, const Fields& given);

/// Like submission_of(), with this button pressed. If it is null, none is, as when a script submits the form.
Submission submission_by(const HtmlPage& page, const Element& form, const Element* submitter);

}  // namespace formsql
