// StatementViews, the views of one source that one statement can read: those in the cache that are fresh
// enough, and those that the statement holds. It holds all that it fetches, so that nothing is asked twice,
// whatever the cache evicts.
#pragma once

#include "cache/cached_views.hpp"
#include "cache/index/held_views.hpp"
#include "cache/matching/row_versions.hpp"
#include "wrappers/planning/plan.hpp"
#include "wrappers/planning/statement_context.hpp"

#include <functional>

namespace formsql {

/// Not locked. Only its statement uses it: on the statement's thread, or in the steps of the event loop that
/// this thread waits for.
class StatementViews {
public:
    /// A callback that receives the rows that one part of a plan gave.
    using PartObserver = std::function<void(const NativeQueryPlan&, const std::vector<const Row*>&)>;

    /// `cache` may be null.
    StatementViews(const SourceRef& source, Cache* cache, const QueryOptions& options, const Clock& clock);

    /// A complete match among the held views, or nothing.
    std::optional<Match> match_held(const NativeQuery& native);
    /// The best match in the cache, by the statement's way of matching.
    Match match_cached(const NativeQuery& native, const std::vector<Rule>& rules);
    /// A complete match among the held or the cached views, whether or not the form could be asked for
    /// `region`.
    std::optional<Match> match_completely(const Region& region);
    /// Loads the rows of cached views. Returns false, and leaves them unpinned, if one has been evicted.
    bool pin(std::vector<ViewPtr>& views);

    /// Keeps a pinned view for the rest of the statement.
    void hold(ViewPtr view);
    /// Keeps rows that prove nothing about the rest of their region. They are read, but never matched.
    void hold_incomplete(ViewPtr view) { incomplete_.push_back(std::move(view)); }
    /// Notes that a held view has just been fetched, so that its rows replace their older versions.
    void note_fetched(ViewPtr view) { versions_.add_fetched(std::move(view)); }
    const RowVersions& versions() const { return versions_; }
    /// Whether a single held or cached view has all the rows that `search` would fetch. A cached view that
    /// does is held for the rest of the statement.
    bool try_hold(const NativeQuery& search);
    std::vector<ViewPtr> held();

    /// The rows of a plan that are available without a request, each as often as the site has it. The
    /// pointers are valid as long as the plan and this object.
    std::vector<const Row*> read(const Plan& plan, const PartObserver& observe = {});
    /// Corrects rows that were read for `plan` by what has been fetched since.
    void bring_up_to_date(const Plan& plan, std::vector<const Row*>& rows);

private:
    std::vector<ViewPtr> views_to_read(const NativeQueryPlan& part, bool with_partial_match);

    const Schema& schema_;
    Cache* cache_;
    Matching matching_;
    std::optional<CachedViews> cached_;  // Empty if the statement must not read the cache.
    HeldViews held_;
    std::vector<ViewPtr> incomplete_;
    RowVersions versions_;
};

}  // namespace formsql
