// Survey, everything that the trial searches of `learn` show about a site: what each field does, the types of
// the columns, the paging, the total, and the sign of an empty result.
#pragma once

#include "authoring/learn/filters.hpp"
#include "authoring/learn/paging_probe.hpp"

namespace formsql {

struct Survey {
    /// What one control does in a search.
    struct Role {
        Control control;
        std::optional<std::string> example;  ///< A value that is known to find rows.
        bool is_required = false;
        bool is_surely_required = false;  ///< The site refuses a search without it.
        std::optional<Filter> filter = {};
        bool narrows = false;  ///< It filters by something that the results do not show.
        Fields with = {};      ///< The menu choice that makes a shared text box search this column.
    };

    std::vector<Role> roles = {};
    Fields constants = {};  ///< Controls that are sent with every search, and filter nothing known.
    std::vector<Spelling> spellings = {};
    std::optional<FoundPaging> paging = {};
    std::optional<std::string> total = {};
    bool is_total_confirmed = false;
    std::optional<DraftLines> empty = {};
    std::optional<size_t> cap = {};
    bool sends_blanks = false;  ///< The site needs unused fields to be sent empty.
};

/// Probes the site. `background` is the text of the form's page. Throws a source Error if no search gives a
/// list.
Survey survey(Prober& prober, const LearnOptions& options, const std::string& background);

}  // namespace formsql
