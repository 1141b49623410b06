#pragma once

#include <vector>

#include "web/html/html_page.hpp"

// Forms, by the HTML standard's form submission algorithm.

namespace formsql {

/// What pressing a form's button would send, with nothing filled in.
struct Submission {
    std::string action;
    bool post = false;
    BodyType body = BodyType::Form;
    std::string charset = "UTF-8";
    Fields fields = {};
    std::string page = {};  ///< the URL of the form

    HttpRequest request() const;
};

/// The inputs, buttons, menus and text areas that a form owns and that are not disabled, in order.
std::vector<const Element*> controls_of(const HtmlPage& page, const Element& form);

/// An <input>'s type in lower case, "text" for an unknown one; "submit" for a <button> that submits;
/// else the tag.
std::string control_type(const Element& control);

bool is_submit_button(const Element& control);

/// The options of a <select> that are not disabled.
std::vector<const Element*> options_of(const Element& select);
std::string option_value(const Element& option);

/// The button pressed is the one that `given` names, else the first. Throws a source Error if the form
/// leads to no http or https URL.
Submission submission_of(const HtmlPage& page, const Element& form, const Fields& given);

}  // namespace formsql
