// Gaps, the searches that a statement could not complete and that --partial lets it skip. Each is reported as
// a warning, and is filled as far as possible with cached rows of any age.
#pragma once

#include "wrappers/planning/statement_views.hpp"
#include "wrappers/source/wrapper.hpp"

namespace formsql {

class Gaps {
public:
    Gaps(const Wrapper& wrapper, StatementContext& context, StatementViews& views)
        : wrapper_(wrapper), context_(context), views_(views) {}

    /// Marks the answer as incomplete, because `search` failed for `reason`.
    void add(const NativeQuery& search, const std::string& reason);

private:
    std::vector<ViewPtr> cached_views_of(const Region& region) const;

    const Wrapper& wrapper_;
    StatementContext& context_;
    StatementViews& views_;
    int count_ = 0;
};

}  // namespace formsql
