#include "authoring/learn/controls.hpp"

#include <algorithm>
#include <map>

#include "authoring/learn/draft/draft.hpp"
#include "authoring/learn/layout/selectors.hpp"
#include "base/text/regex.hpp"
#include "web/html/selector.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

constexpr std::string_view kTypedIn = "text search number date month tel url email textarea";

bool is_wild_card(const Control::Option& option) {
    const std::string label = snake_case(option.label);
    const std::string first_word = label.substr(0, label.find('_'));
    return option.value.empty() || label.empty() || has_word("any all * %", folded(option.value)) ||
           has_word("any all alle tous toutes todos todas either", first_word) ||
           (has_word("select choose please", first_word) && !has_letter(option.value));
}

std::string label_of(const HtmlPage& page, const Element& control) {
    const Element* label = control.above("label");
    for (const Element& other : page.document().descendants()) {
        if (other.tag == "label" && other.has("for") && other.attribute("for") == control.attribute("id"))
            label = &other;
    }
    if (label != nullptr)
        return squeezed(
            replace_all(label->raw_text, control.raw_text.empty() ? "\n" : control.raw_text, " "));
    return std::string(control.attribute("aria-label").value_or(control.attribute_or_empty("placeholder")));
}

Control& control_named(std::vector<Control>& controls, const std::string& name) {
    const auto known = std::find_if(controls.begin(), controls.end(),
                                    [&](const Control& control) { return control.name == name; });
    return known != controls.end() ? *known : controls.emplace_back(Control{name});
}

void add_option(Control& control, Control::Option option) {
    const bool is_known =
        std::any_of(control.options.begin(), control.options.end(),
                    [&](const Control::Option& known) { return known.value == option.value; });
    // Only the first option is recognised as a wild card by its words: a later "All Nippon Airways" is a
    // value.
    if (option.value.empty() || (control.options.empty() && !control.wild_card && is_wild_card(option))) {
        if (!control.wild_card) control.wild_card = option.value;
    } else if (!is_known) {
        control.options.push_back(std::move(option));
    }
}

std::vector<Control> controls_in(const HtmlPage& page, const Element& form) {
    std::vector<Control> controls;
    for (const Element* element : controls_of(page, form)) {
        const std::string type = control_type(*element);
        const std::string name(element->attribute_or_empty("name"));
        if (name.empty() || !(has_word(kTypedIn, type) || has_word("select radio checkbox", type))) continue;
        Control& control = control_named(controls, name);
        control.is_numeric = type == "number";
        control.takes_many = element->has("multiple") || type == "checkbox";
        const std::string label = label_of(page, *element);
        if (type == "radio" || type == "checkbox") {
            const std::string value(element->attribute("value").value_or("on"));
            add_option(control, {value, label.empty() ? value : label});
        } else {
            control.label = label;
        }
        for (const Element* option : type == "select" ? options_of(*element) : std::vector<const Element*>())
            add_option(control, {option_value(*option), option->text()});
    }
    // A lone check box is a switch, not the value of a column.
    std::erase_if(controls,
                  [](const Control& control) { return control.takes_many && control.options.size() == 1; });
    return controls;
}

/// Scores how likely a form is to be the search form. The score is negative if it must not be submitted on a
/// guess.
int search_form_score(const HtmlPage& page, const Element& form, const LearnOptions& options) {
    const std::vector<Control> controls = controls_in(page, form);
    std::string words = folded(
        std::string(form.attribute_or_empty("action")) + " " + std::string(form.attribute_or_empty("id")) +
        " " + std::string(form.attribute_or_empty("name")) + " " +
        std::string(form.attribute_or_empty("class")) + " " + std::string(form.attribute_or_empty("role")));
    int score = static_cast<int>(std::min<size_t>(controls.size(), 8));
    for (const Element* control : controls_of(page, form)) {
        if (has_word("password file", control_type(*control))) return -1;
        if (is_submit_button(*control))
            words += " " + folded(control->text() + " " + std::string(control->attribute_or_empty("value")));
        if (control_type(*control) == "search") words += " search";
    }
    const auto says = [&](std::string_view list) {
        const std::vector<std::string_view> all = split(list, ' ');
        return std::any_of(all.begin(), all.end(),
                           [&](std::string_view word) { return words.find(word) != std::string::npos; });
    };
    const auto named =
        std::count_if(options.examples.begin(), options.examples.end(), [&](const auto& example) {
            return std::any_of(controls.begin(), controls.end(),
                               [&](const Control& control) { return control.name == example.first; });
        });
    const bool is_search = says("search find filter query lookup such cherch busca");
    // A POST that does not call itself a search may change something.
    if (controls.empty() ||
        (!is_search && named == 0 &&
         (equal_folded(form.attribute_or_empty("method"), "post") || says("login subscribe"))))
        return -1;
    return score + (is_search ? 4 : 0) + 20 * static_cast<int>(named);
}

const Element* choose_form(const HtmlPage& page, const LearnOptions& options) {
    if (!options.form.empty()) {
        const Element* named = Selector(options.form).first(page.document());
        if (named == nullptr || named->tag != "form")
            throw usage_error("no <form> on the page matches '{}'", options.form);
        return named;
    }
    std::pair<int, const Element*> best{-1, nullptr};
    for (const Element* form : Selector("form").all(page.document())) {
        if (const int score = search_form_score(page, *form, options); score > best.first)
            best = {score, form};
    }
    return best.second;
}

bool must_be_loaded(const HtmlPage& page, const Element& form, const Submission& submission) {
    const std::vector<const Element*> controls = controls_of(page, form);
    const auto is_token = [&](const Element* control) {
        return control_type(*control) == "hidden" &&
               (submission.post || control->attribute_or_empty("value").size() >= 16);
    };
    const auto looks_like_variable = [](const Field& field) {
        return field.value.find("${") != std::string::npos;
    };
    return submission.charset != "UTF-8" || submission.body == BodyType::PlainText ||
           std::any_of(controls.begin(), controls.end(), is_token) ||
           std::any_of(submission.fields.begin(), submission.fields.end(), looks_like_variable) ||
           submission.action.find("${") != std::string::npos;
}

}  // namespace

std::optional<SearchTarget> search_target_in(const HtmlPage& page, const LearnOptions& options) {
    const Element* form = choose_form(page, options);
    if (form == nullptr) return std::nullopt;
    SearchTarget target{submission_of(page, *form, {}), controls_in(page, *form), {}, true};
    if (must_be_loaded(page, *form, target.submission))
        target.form_selector = unique_selector(*form, page.document());
    return target;
}

Fields parameters_of(const std::string& url) {
    static const Regex with_semicolons(R"(\w+=[^&;]*(;\w+=[^&;]*)+)");
    const std::string query = query_of(url);
    return form_decoded(with_semicolons.matches_whole(query) ? replace_all(query, ";", "&") : query);
}

SearchTarget search_target_at(const std::string& url) {
    SearchTarget target{{.action = without_query(url), .fields = parameters_of(url)}};
    for (const Field& field : target.submission.fields) control_named(target.controls, field.name);
    return target;
}

void add_link_filters(const HtmlPage& page, SearchTarget& target) {
    if (target.submission.post) return;
    const Fields page_parameters = parameters_of(page.url());
    std::vector<Control> groups;
    for (const Element* link : Selector("a[href*='?']").all(page.document())) {
        const std::string url = page.resolve(link->attribute_or_empty("href")).value_or("");
        Fields added = parameters_of(url);
        std::erase_if(added, [&](const Field& field) {
            return field.value.empty() ||
                   std::find(page_parameters.begin(), page_parameters.end(), field) != page_parameters.end();
        });
        // Links in table headings sort the list, and links without letters are page numbers.
        if (without_query(url) != target.submission.action || added.size() != 1 ||
            link->above("th") != nullptr || !has_letter(link->text()))
            continue;
        control_named(groups, added.front().name).options.push_back({added.front().value, link->text()});
    }
    for (Control& group : groups) {
        const bool is_new = !has_field(target.submission.fields, group.name) &&
                            std::none_of(target.controls.begin(), target.controls.end(),
                                         [&](const Control& other) { return other.name == group.name; });
        group.lists_all = false;
        if (is_new && group.options.size() > 2) target.controls.push_back(std::move(group));
    }
}

}  // namespace formsql
