#pragma once

#include "web/html/html_page.hpp"
#include "wrappers/learn/draft/draft.hpp"

namespace formsql {

/// Where the rows of a page are, and the cells of a row.
struct ListLayout {
    std::string format;
    std::string rows;
    std::vector<DraftColumn> columns = {};
    double score = 0;  ///< of several on one page, the highest is taken
};

/// Nothing if the response has no list. `hints` are texts that the rows are likely to have, and `background`
/// is the text of a page with no results.
std::optional<ListLayout> find_layout(HttpResponse response, const std::vector<std::string>& hints,
                                      std::string_view background);

// For each kind of list.
std::optional<ListLayout> table_layout(const Element& table, const Element& document);
std::optional<ListLayout> card_layout(const std::vector<const Element*>& cards, const Element& document);
std::optional<ListLayout> data_layout(const HttpResponse& response);

}  // namespace formsql
