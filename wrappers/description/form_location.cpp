#include "wrappers/description/form_location.hpp"

#include "web/client/http_client.hpp"
#include "web/html/selector.hpp"

namespace formsql {

FormLocation FormLocation::read(const Setting& table, Environment& environment) {
    const Setting* given = table.find("select");
    const std::string css = given != nullptr ? given->text() : "form";
    auto compiled = (given != nullptr ? *given : table).with_position([&] {
        return std::make_shared<const Selector>(css);
    });
    return {environment.url(table.at("url")), css, std::move(compiled)};
}

std::optional<Submission> FormLocation::submission(const HtmlPage& page, const Fields& given) const {
    const Element* form = selector->first(page.document());
    if (form != nullptr && form->tag != "form")
        form = form->above("form") != nullptr ? form->above("form") : form->below("form");
    return form != nullptr ? std::optional(submission_of(page, *form, given)) : std::nullopt;
}

Error FormLocation::not_found(const HtmlPage& page) const {
    return error_at(page.url(), fmt::format("no form matches '{}'; the page may have changed", select));
}

}  // namespace formsql
