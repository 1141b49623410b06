#include "cache/matching/cover.hpp"

#include <algorithm>

#include "cache/matching/best_view.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxContaining = 32;
constexpr size_t kMaxCovering = 2048;
constexpr size_t kMaxForMatchType = 64;
constexpr size_t kMaxPieces = 64;
constexpr uint64_t kMaxKeys = 10'000;

/// Every key that a row of `region` may have; none if they cannot be listed.
std::vector<Row> possible_keys(const Schema& schema, const Region& region) {
    const auto hidden = [](const Column& column) { return !column.shown; };
    if (schema.key().empty() || std::any_of(schema.columns().begin(), schema.columns().end(), hidden))
        return {};
    std::vector<Row> keys(1);
    for (const size_t column : schema.key()) {
        const Constraint* allowed = region.on(column);
        const std::optional<uint64_t> count = allowed != nullptr ? allowed->values().count() : std::nullopt;
        if (!count || *count > kMaxKeys / keys.size() || *count == 0) return {};
        std::vector<Row> longer;
        for (const Value& value : allowed->values().values()) {
            for (const Row& key : keys) longer.emplace_back(key).push_back(value);
        }
        keys = std::move(longer);
    }
    return keys;
}

/// Builds a Match by subtracting views, keyed rows and provably empty parts from the wanted region.
class Cover {
public:
    explicit Cover(const Region& wanted) { match_.missing = {wanted}; }

    bool done() const { return match_.missing.empty(); }

    void use_views(const Region& wanted, std::vector<ViewPtr> views) {
        sort_by_overlap(wanted, views);
        for (ViewPtr& view : views) {
            if (done()) return;
            use(std::move(view));
        }
    }

    void use_keys(const std::vector<Row>& keys, ViewFinder& views) {
        for (const Row& key : keys) {
            if (done()) return;
            if (ViewPtr view = views.find_key(key)) use(std::move(view));
        }
    }

    void use_rules(Reasoner& reasoner) {
        if (!reasoner.has_rules()) return;
        std::erase_if(match_.missing,
                      [&](const Region& piece) { return reasoner.proves_empty(piece, match_.rules); });
        for (Region& piece : match_.missing) piece = reasoner.tighten(piece, match_.rules);
    }

    Match complete(std::string_view why, bool by_knowledge) && {
        match_.type = MatchType::Containing;
        match_.why = why;
        match_.by_knowledge = by_knowledge;
        match_.was_partial = by_knowledge;
        return std::move(match_);
    }

    Match partial(MatchType type) && {
        match_.type = type;
        match_.why = "each holds a part";
        return std::move(match_);
    }

    bool has_views() const { return !match_.views.empty(); }

private:
    void use(ViewPtr view) {
        const auto meets = [&](const Region& piece) { return piece.intersects(view->region); };
        if (std::none_of(match_.missing.begin(), match_.missing.end(), meets)) return;
        std::vector<Region> rest = subtract(match_.missing, view->region);
        if (rest.size() > kMaxPieces) return;
        match_.missing = std::move(rest);
        match_.views.push_back(std::move(view));
    }

    Match match_;
};

MatchType partial_type(const NativeQuery& query, const std::vector<ViewPtr>& overlapping) {
    const auto inside = [&](const ViewPtr& view) { return query.region.contains(view->region); };
    return std::any_of(overlapping.begin(), overlapping.end(), inside) ? MatchType::Contained
                                                                       : MatchType::Overlapping;
}

/// A complete match with one view, or none, that the rules prove enough. One view is less to read than
/// several.
std::optional<Match> match_by_rules(const Region& wanted, const std::vector<ViewPtr>& views,
                                    Reasoner& reasoner) {
    if (!reasoner.has_rules()) return std::nullopt;
    Match match{.type = MatchType::Containing, .why = "the rules leave no row in it", .by_knowledge = true};
    if (reasoner.proves_empty(wanted, match.rules)) return match;
    for (const ViewPtr& view : views) {
        RuleSet ignored;
        if (reasoner.proves_within(wanted, view->region, ignored)) match.views.push_back(view);
    }
    if (match.views.empty()) return std::nullopt;
    match.views = {best_containing(match.views)};
    match.why = "the smallest that contains it";
    reasoner.proves_within(wanted, match.views.front()->region, match.rules);
    return match;
}

}  // namespace

Match match_all_views(const Schema& schema, const NativeQuery& query, ViewFinder& views,
                      const std::vector<Rule>& rules) {
    const Region wanted = query.filter.intersect(schema.universe());
    const std::vector<ViewPtr> containing = views.find(wanted, Relation::Containing, kMaxContaining);
    if (!containing.empty())
        return {MatchType::Containing, {best_containing(containing)}, "the smallest that contains it"};

    Cover cover(wanted);
    std::vector<ViewPtr> overlapping = views.find(wanted, Relation::Covering, kMaxCovering);
    cover.use_views(wanted, overlapping);
    if (cover.done()) return std::move(cover).complete("together they contain it", false);

    cover.use_keys(possible_keys(schema, wanted), views);
    if (cover.done()) return std::move(cover).complete("a key has one row, and it is cached", true);

    // Relation::Covering left out the views of single texts. They count for the match type, and rules may
    // narrow a column to one such text.
    const std::vector<ViewPtr> others = views.find(wanted, Relation::Overlapping, kMaxForMatchType);
    overlapping.insert(overlapping.end(), others.begin(), others.end());
    Reasoner reasoner(schema, rules, wanted);
    if (reasoner.has_rules()) {
        RuleSet ignored;
        const Region tight = reasoner.tighten(wanted, ignored);
        std::vector<ViewPtr> candidates =
            tight == wanted ? overlapping : views.find(tight, Relation::Covering, kMaxCovering);
        if (std::optional<Match> match = match_by_rules(wanted, candidates, reasoner)) {
            match->was_partial = !overlapping.empty();
            return *match;
        }
        if (tight != wanted) cover.use_views(tight, std::move(candidates));
        if (cover.has_views()) cover.use_rules(reasoner);
        if (cover.done()) return std::move(cover).complete("with the rules, together they contain it", true);
    }
    if (overlapping.empty() && !cover.has_views()) return {.missing = {wanted}};
    if (!cover.has_views()) cover.use_views(wanted, others);
    return std::move(cover).partial(partial_type(query, overlapping));
}

}  // namespace formsql
