#pragma once

#include "wrappers/extract/page.hpp"

// How an expired view is kept when the site says that its pages have not changed.

namespace formsql {

/// Notes, page by page, what a later search needs to ask for each only if it has changed.
class RevalidationWriter {
public:
    void add(const Page& page);

    /// Empty if no page can be asked for so, or if it would hold a secret.
    std::string finish(const Description& description) const;

private:
    Row values_;
    bool useful_ = false;
};

/// The pages that a pinned view was made of, with their rows and validators; none if it does not say.
std::vector<Page> pages_of(const View& view);

}  // namespace formsql
