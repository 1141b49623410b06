// FormLocation, the address of an HTML form: the URL of its page and a CSS selector.
#pragma once

#include "web/html/form.hpp"
#include "wrappers/config/environment.hpp"

namespace formsql {

class Selector;

struct FormLocation {
    std::string url;
    std::string select;  ///< The selector may match the form, an element in it, or one around it.
    std::shared_ptr<const Selector> selector;

    /// Reads the keys `url` and `select`; without the latter, the page's first form is meant.
    static FormLocation read(const Setting& table, Environment& environment);

    /// What a browser would send from the form on `page`, or nothing if the page lacks the form. The `given`
    /// fields choose among its buttons.
    std::optional<Submission> submission(const HtmlPage& page, const Fields& given) const;
    /// The error to throw for a page that lacks the form.
    Error not_found(const HtmlPage& page) const;
};

}  // namespace formsql
