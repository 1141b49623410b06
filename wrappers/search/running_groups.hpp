// RunningGroups, which carries the heading of a group of rows from one page of a search to the next.
#pragma once

#include "wrappers/extract/page.hpp"

namespace formsql {

class RunningGroups {
public:
    explicit RunningGroups(const Schema& schema)
        : schema_(schema), before_(schema.size()), after_(schema.size()) {}

    /// Gives the rows at the top of the next page the headings with which the page before ended. Throws a
    /// source Error if that leaves a NULL in a column that is not nullable.
    void run_into(Page& page);

    /// A copy of the next page as it would read if it were the page before, sent again.
    Page as_if_repeated(Page page) const;

private:
    const Schema& schema_;
    Row before_;  // The headings that held at the top of the latest page.
    Row after_;
    bool has_seen_heading_ = false;
};

}  // namespace formsql
