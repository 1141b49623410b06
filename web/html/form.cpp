#include "web/html/form.hpp"

#include <unicode/ubidi.h>
#include <unicode/unistr.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text/charset.hpp"
#include "base/text/files.hpp"
#include "base/text/units.hpp"
#include "web/html/input_value.hpp"
#include "web/html/tag_scanner.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

constexpr std::string_view kInputTypes =
    "hidden text search tel url email password date month week time datetime-local number range color "
    "checkbox radio file submit image reset button";

/// The offset of the form's end tag in the source. The parser gives a form every control up to there, even
/// where malformed HTML moves the controls out of the element.
size_t source_end(const HtmlPage& page, const Element& form) {
    TagScanner scanner(page.source(), form.offset);
    for (ScannedTag tag; scanner.next(tag);) {
        if (tag.is_end && tag.name == "form") return tag.offset;
    }
    return page.source().size();
}

bool is_option_disabled(const Element& option) {
    return option.has("disabled") || (option.parent->tag == "optgroup" && option.parent->has("disabled"));
}

std::vector<std::string> selected_values(const Element& select) {
    std::vector<const Element*> chosen;
    for (const Element& option : select.descendants()) {
        if (option.tag == "option" && option.has("selected")) chosen.push_back(&option);
    }
    if (!select.has("multiple") && !chosen.empty()) chosen = {chosen.back()};
    const bool is_drop_down =
        !select.has("multiple") && parse_integer(trimmed(select.attribute_or_empty("size"))).value_or(1) <= 1;
    if (const std::vector<const Element*> options = options_of(select);
        is_drop_down && chosen.empty() && !options.empty())
        chosen = {options.front()};
    std::vector<std::string> values;
    for (const Element* option : chosen) {
        if (!is_option_disabled(*option)) values.push_back(option_value(*option));
    }
    return values;
}

std::string button_value(const Element& button) {
    return std::string(button.attribute("value").value_or(button.tag == "input" ? "Submit" : ""));
}

const Element* submitter_among(const std::vector<const Element*>& controls, const Fields& given) {
    const Element* best = nullptr;
    int best_rank = -1;
    for (const Element* control : controls) {
        if (!is_submit_button(*control)) continue;
        int rank = 0;
        for (const Field& field : given) {
            if (field.name == control->attribute("name") ||
                field.name == std::string(control->attribute_or_empty("name")) + ".x")
                rank = std::max(rank, field.value == button_value(*control) ? 2 : 1);
        }
        if (rank > best_rank) {
            best = control;
            best_rank = rank;
        }
    }
    return best;
}

/// Whether a control is checked. Among radio buttons with one name, only the last checked one counts, even if
/// it is disabled.
bool is_checked(const Element& control, const std::string& type,
                const std::vector<const Element*>& controls) {
    return control.has("checked") &&
           (type != "radio" || std::none_of(controls.begin(), controls.end(), [&](const Element* other) {
                return other > &control && other->has("checked") &&
                       other->attribute("name") == control.attribute("name") && control_type(*other) == type;
            }));
}

/// The direction of a control's text, from the nearest `dir` attribute.
std::string direction_of(const Element& control, const std::string& value) {
    for (const Element* element = &control; element != nullptr; element = element->parent) {
        std::string direction = folded(element->attribute_or_empty("dir"));
        if (direction == "ltr" || direction == "rtl") return direction;
        if (direction == "auto") {
            const auto text = icu::UnicodeString::fromUTF8(element == &control ? value : element->text());
            return ubidi_getBaseDirection(text.getBuffer(), text.length()) == UBIDI_RTL ? "rtl" : "ltr";
        }
        if (element == &control && control_type(control) == "tel") break;
    }
    return "ltr";
}

void add_entries(const Element& control, const std::vector<const Element*>& controls,
                 Submission& submission) {
    const std::string type = control_type(control);
    const std::string name(control.attribute_or_empty("name"));
    const auto add = [&](const std::string& field_name, const std::string& value) {
        submission.fields.push_back({.name = field_name,
                                     .value = replace_all(with_unix_newlines(value), "\n", "\r\n"),
                                     .is_file = type == "file"});
    };
    if (type == "image") {
        for (const char* axis : {"x", "y"}) add(name.empty() ? axis : name + "." + axis, "0");
    } else if (name.empty() || type == "button" || type == "reset") {
        return;
    } else if (type == "select") {
        for (const std::string& value : selected_values(control)) add(name, value);
    } else if (type == "checkbox" || type == "radio") {
        if (is_checked(control, type, controls))
            add(name, std::string(control.attribute("value").value_or("on")));
    } else if (type == "hidden" && equal_folded(name, "_charset_")) {
        add(name, submission.charset);
    } else if (type == "textarea") {
        add(name, std::string(control.raw_text));
    } else if (type == "submit") {
        add(name, button_value(control));
    } else {
        add(name, type == "file" ? "" : input_value(control, type));
    }
    const std::string dirname(control.attribute_or_empty("dirname"));
    if (!dirname.empty() && control.tag != "button" &&
        has_word("hidden text search tel url email password submit textarea", type))
        add(dirname, direction_of(control, submission.fields.back().value));
}

std::string charset_of(const HtmlPage& page, const Element& form) {
    std::string charset = form.has("accept-charset") ? std::string(kUtf8) : page.charset();
    const std::string labels = squeezed(replace_all(form.attribute_or_empty("accept-charset"), ",", " "));
    for (const std::string_view label : split(labels, ' ')) {
        if (std::optional<std::string> known = charset_for(label)) {
            charset = *known;
            break;
        }
    }
    return folded(charset).starts_with("utf") ? std::string(kUtf8) : charset;
}

/// The controls that a form owns, with those that are disabled.
std::vector<const Element*> owned_controls(const HtmlPage& page, const Element& form) {
    const size_t end = source_end(page, form);
    std::vector<const Element*> controls;
    for (const Element& element : page.document().descendants()) {
        if (!has_word("input button select textarea", element.tag)) continue;
        const std::optional<std::string_view> named = element.attribute("form");
        const bool is_inside =
            element.above("form") == &form || (element.offset > form.offset && element.offset < end);
        if (named ? !named->empty() && named == form.attribute("id") : is_inside)
            controls.push_back(&element);
    }
    return controls;
}

}  // namespace

std::string control_type(const Element& control) {
    std::string type = folded(control.attribute_or_empty("type"));
    if (control.tag == "input")
        return has_word(kInputTypes, type) && type.find(' ') == std::string::npos ? type : "text";
    if (control.tag == "button") return type == "button" || type == "reset" ? type : "submit";
    return std::string(control.tag);
}

bool is_submit_button(const Element& control) {
    return control_type(control) == "submit" || control_type(control) == "image";
}

bool is_disabled(const Element& control) {
    for (const Element* set = control.above("fieldset"); set != nullptr; set = set->above("fieldset")) {
        const Element* legend = set->first_child();
        while (legend != nullptr && legend->tag != "legend") legend = legend->next;
        if (set->has("disabled") && (legend == nullptr || !legend->contains(control))) return true;
    }
    return control.has("disabled") || control.above("datalist") != nullptr;
}

const Element* form_of(const HtmlPage& page, const Element& control) {
    if (const Element* around = control.above("form"); around != nullptr && !control.has("form"))
        return around;
    for (const Element& form : page.document().descendants()) {
        if (form.tag != "form") continue;
        const std::vector<const Element*> owned = owned_controls(page, form);
        if (std::find(owned.begin(), owned.end(), &control) != owned.end()) return &form;
    }
    return nullptr;
}

std::vector<const Element*> options_of(const Element& select) {
    std::vector<const Element*> options;
    for (const Element& option : select.descendants()) {
        if (option.tag == "option" && !is_option_disabled(option)) options.push_back(&option);
    }
    return options;
}

std::string option_value(const Element& option) {
    if (const std::optional<std::string_view> value = option.attribute("value")) return std::string(*value);
    std::string text;  // Only ASCII white space is collapsed here: a no-break space is submitted.
    for (const char c : trimmed(option.raw_text)) {
        if (!is_space(c) || !text.ends_with(' ')) text += is_space(c) ? ' ' : c;
    }
    return text;
}

std::vector<const Element*> controls_of(const HtmlPage& page, const Element& form) {
    std::vector<const Element*> controls = owned_controls(page, form);
    std::erase_if(controls, [](const Element* control) { return is_disabled(*control); });
    return controls;
}

Submission submission_of(const HtmlPage& page, const Element& form, const Fields& given) {
    return submission_by(page, form, submitter_among(controls_of(page, form), given));
}

Submission submission_by(const HtmlPage& page, const Element& form, const Element* submitter) {
    const std::vector<const Element*> controls = controls_of(page, form);
    const auto setting = [&](const std::string& name) {
        const bool overridden = submitter != nullptr && submitter->has("form" + name);
        return overridden ? submitter->attribute_or_empty("form" + name) : form.attribute_or_empty(name);
    };
    const std::optional<std::string> action =
        setting("action").empty() ? page.url() : page.resolve(setting("action"));
    if (!action)
        throw source_error(
            "the form is sent by a script, or to no http or https URL; describe the request that it makes "
            "instead");
    Submission submission{.action = *action,
                          .post = equal_folded(setting("method"), "post"),
                          .charset = charset_of(page, form),
                          .page = page.url()};
    if (!submission.post) submission.action = without_query(*action);
    if (equal_folded(setting("enctype"), "multipart/form-data")) submission.body = BodyType::Multipart;
    if (equal_folded(setting("enctype"), "text/plain")) submission.body = BodyType::PlainText;
    const std::vector<const Element*> owned = owned_controls(page, form);
    for (const Element* control : controls) {
        if (!is_submit_button(*control) || control == submitter) add_entries(*control, owned, submission);
    }
    return submission;
}

HttpRequest Submission::request() const {
    HttpRequest request{action};
    if (post) {
        request.body = encode_body(fields, body, charset);
    } else if (!fields.empty()) {
        request.url += (action.find('?') == std::string::npos ? "?" : "&") + form_encoded(fields, charset);
    }
    if (page.empty()) return request;
    // Sites that guard against cross-site request forgery check these headers.
    const std::string home = without_credentials(resolve_url(page, "/").value_or("/"));
    request.headers.emplace_back("Referer", same_site(page, action) ? without_credentials(page) : home);
    if (post) request.headers.emplace_back("Origin", home.substr(0, home.size() - 1));
    return request;
}

}  // namespace formsql
