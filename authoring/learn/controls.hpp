// Finds, for `learn`, where a site's searches are sent and which fields they can fill in: from a form, from
// the parameters of a URL, or from links that filter a list.
#pragma once

#include "authoring/learn/learn.hpp"
#include "web/html/form.hpp"

namespace formsql {

/// A field that may narrow a search.
struct Control {
    struct Option {
        std::string value;
        std::string label;
    };

    std::string name;
    std::string label = {};
    std::vector<Option> options = {};  ///< The options of a menu, without its wild card.
    std::optional<std::string> wild_card = {};
    bool takes_many = false;
    bool is_numeric = false;
    /// Whether `options` is complete. That is so for a menu, but not for options collected from links.
    bool lists_all = true;
    bool is_guessed = false;  ///< The name is a guess, which the site does not mention.
};

/// Where searches go, and what can be filled in.
struct SearchTarget {
    Submission submission;
    std::vector<Control> controls = {};
    /// Set if the form must be loaded before a search, for its token or its charset.
    std::string form_selector = {};
    bool has_form = false;
};

/// The most likely search form of a page, or nothing if it has none.
std::optional<SearchTarget> search_target_in(const HtmlPage& page, const LearnOptions& options);

/// The query parameters of a URL. The older style "?a=1;b=2" is read too; sites that write it also accept
/// "&".
Fields parameters_of(const std::string& url);

/// The target for a URL that returns results itself. Its parameters become the controls.
SearchTarget search_target_at(const std::string& url);

/// Adds a control for each group of links that differ in one parameter, such as ?country=Peru.
void add_link_filters(const HtmlPage& page, SearchTarget& target);

}  // namespace formsql
