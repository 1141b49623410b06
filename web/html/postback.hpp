// Finds the form submission that a click causes: that of a submit button, or an ASP.NET postback, in which a
// script names the control in two hidden fields and submits the page's form.
#pragma once

#include "web/html/form.hpp"

namespace formsql {

/// The script that a click runs, from `onclick` and from a `javascript:` link.
std::string script_of(const Element& control);

/// What a click on `control` submits; nothing if it is a plain link, or runs a script that is not understood.
std::optional<Submission> submission_on_click(const HtmlPage& page, const Element& control);

}  // namespace formsql
