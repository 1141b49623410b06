#pragma once

#include "mediator/execution/prepare.hpp"

namespace formsql {

/// What a statement would do, from the plans of its first pass.
struct Explanation {
    struct Piece {
        std::string source;
        std::string condition;  ///< of the rows wanted
        Region native;
        MatchType match;
        int64_t cached_rows;
        std::vector<std::string> views;
        std::vector<std::string> searches;
    };

    std::string text;
    std::vector<Piece> pieces;  ///< one for each native query, as far as the text shows them
    int64_t least_requests = 0;
};

Explanation explanation_of(const Prepared& prepared, SourceTables& tables);

}  // namespace formsql
