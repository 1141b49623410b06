// GroupHeadings, which finds the heading that a row stands under in a grouped table or list, as a reader
// would: the nearest one above it, or an element around it.
#pragma once

#include <vector>

#include "web/html/element.hpp"

namespace formsql {

/// A heading reaches to the end of the smallest element that holds both it and its first row.
class GroupHeadings {
public:
    /// `headings` are in document order.
    explicit GroupHeadings(std::vector<const Element*> headings) : headings_(std::move(headings)) {}

    /// Whether an element is a heading, or has no text but that of one.
    bool is_heading(const Element& element) const;

    /// The heading of `row`; null if it has none. Rows must be asked for in document order.
    const Element* over(const Element& row);

    /// Whether any heading has come before the latest row, or in it.
    bool has_begun() const { return next_ > 0; }

    /// The heading that a row after the latest one would have; null if it would have none.
    const Element* running_on() const;

private:
    struct Group {
        const Element* heading;
        const Element* scope;
    };

    void end_groups_before(const Element& row);
    void begin_group(const Element& heading, const Element& scope);

    std::vector<const Element*> headings_;
    size_t next_ = 0;
    const Element* latest_row_ = nullptr;
    std::vector<Group> open_;  // The innermost is last.
};

}  // namespace formsql
