// Revalidation, which lets the rows of an expired view be reused when the site says that its pages have not
// changed. The view's annotation stores each page's validator (ETag or Last-Modified) and its number of rows.
#pragma once

#include "wrappers/extract/page.hpp"

namespace formsql {

/// Records, page by page, what a later search needs in order to send conditional requests.
class RevalidationWriter {
public:
    void add(const Description& description, const Page& page);

    /// Says that the pages depend on each other, so that none can be reused alone.
    void give_up() { has_given_up_ = true; }

    /// The annotation to store with the view. It is empty if no page can be revalidated, or if it would
    /// contain a secret.
    std::string finish(const Description& description) const;

private:
    Row values_;
    bool useful_ = false;
    bool has_given_up_ = false;
};

/// The pages that a pinned view was made of, with their rows and validators; none if it has no valid
/// annotation.
std::vector<Page> pages_of(const View& view);

/// The page at `index` among the `earlier` ones, which the site has confirmed by `answer`, of status 304.
Page confirmed_page(const std::vector<Page>& earlier, size_t index, const Page& answer);

}  // namespace formsql
