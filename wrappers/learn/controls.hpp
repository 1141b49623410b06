#pragma once

#include "web/html/form.hpp"
#include "wrappers/learn/learn.hpp"

namespace formsql {

/// A field that may narrow a search.
struct Control {
    struct Option {
        std::string value;
        std::string label;
    };

    std::string name;
    std::string label = {};
    std::vector<Option> options = {};  ///< of a menu, without its wild card
    std::optional<std::string> wild_card = {};
    bool takes_many = false;
    bool is_numeric = false;
    bool lists_all = true;    ///< a menu's options are all that there are, as a page's links may not be
    bool is_guessed = false;  ///< the site does not mention it
};

/// Where searches go, and what can be filled in.
struct Entrance {
    Submission submission;
    std::vector<Control> controls = {};
    std::string form_selector =
        {};  ///< set if the form must be loaded before a search, for its token or charset
    bool has_form = false;
};

/// The likeliest search form of a page, with any links that filter its list.
std::optional<Entrance> entrance_in(const HtmlPage& page, const LearnOptions& options);

/// Also of the older kind, "?a=1;b=2". Sites that write it take "&" too.
Fields parameters_of(const std::string& url);

/// For a URL that gives results itself: its parameters are the fields.
Entrance entrance_at(const std::string& url);

/// Links such as ?country=Peru, in groups that differ in one parameter.
void add_link_filters(const HtmlPage& page, Entrance& entrance);

}  // namespace formsql
