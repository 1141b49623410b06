// ListLayout, which says where the rows of a page are and where the cells of a row are; and the functions
// with which `learn` guesses it from a response.
#pragma once

#include "authoring/learn/draft/draft.hpp"
#include "web/html/html_page.hpp"

namespace formsql {

struct ListLayout {
    std::string format;
    std::string rows;
    std::vector<DraftColumn> columns = {};
    double score = 0;  ///< Of several lists on one page, the one with the highest score is taken.
};

/// The layout of the most likely list of results, or nothing if the response has no list. `hints` are texts
/// that the rows are likely to contain, and `background` is the text of a page with no results.
std::optional<ListLayout> find_layout(HttpResponse response, const std::vector<std::string>& hints,
                                      std::string_view background);

// find_layout() calls one of these for each kind of list: an HTML table, HTML cards, and JSON, XML or CSV.
std::optional<ListLayout> table_layout(const Element& table, const Element& document);
std::optional<ListLayout> card_layout(const std::vector<const Element*>& cards, const Element& document);
std::optional<ListLayout> data_layout(const HttpResponse& response);

}  // namespace formsql
