#pragma once

#include "wrappers/learn/filters.hpp"
#include "wrappers/learn/paging_probe.hpp"

namespace formsql {

/// All that probing has shown of a site.
struct Survey {
    struct Role {
        Control control;
        std::optional<std::string> example;  ///< a value that finds rows
        bool is_required = false;
        bool is_surely_required = false;  ///< the site refuses a search without it
        std::optional<Filter> filter = {};
        bool narrows = false;  ///< by something that the results do not show
        Fields with = {};      ///< the choice that points a shared box at this column
    };

    std::vector<Role> roles = {};
    Fields constants = {};  ///< controls that are sent with every search, and filter nothing known
    std::vector<Spelling> spellings = {};
    std::optional<FoundPaging> paging = {};
    std::optional<std::string> total = {};
    bool is_total_confirmed = false;
    std::optional<DraftLines> empty = {};
    std::optional<size_t> cap = {};
    bool sends_blanks = false;  ///< the site needs the fields that are not filled in
};

/// `background` is the text of the form's page. Throws a source Error if no search gives a list.
Survey survey(Prober& prober, const LearnOptions& options, const std::string& background);

}  // namespace formsql
