#include "mediator/catalog/rule_writer.hpp"

#include "base/text/json_escape.hpp"
#include "cache/matching/read_views.hpp"
#include "capabilities/forms/sql_text.hpp"
#include "mediator/catalog/rule_reader.hpp"

namespace formsql {
namespace {

// These limits keep a rule short enough to read. Leaving a region out only makes the rule claim less.
constexpr size_t kMaxViews = 512;
constexpr size_t kMaxRegions = 32;

bool reads_back(const Region& region, const Schema& schema) {
    try {
        return read_condition(to_sql(region, schema), schema, true).regions() == std::vector{region};
    } catch (const Error&) {
        return false;
    }
}

/// A few regions in which the cache has every row, those with the most rows first.
std::vector<Region> coverage(std::vector<View> views, const Schema& schema) {
    std::stable_sort(views.begin(), views.end(),
                     [](const View& a, const View& b) { return a.row_count > b.row_count; });
    Dnf all = Dnf::nothing();
    for (size_t i = 0; i < std::min(views.size(), kMaxViews); ++i) {
        const Region& region = views[i].region;
        const bool is_covered = std::any_of(all.regions().begin(), all.regions().end(),
                                            [&](const Region& covered) { return covered.contains(region); });
        if (!is_covered && reads_back(region, schema)) all.add(Dnf(region));
    }
    return all.regions();
}

std::string block(const std::string& comment, const std::string& fragment, const std::string& within) {
    return fmt::format("\n# {}\n[[find]]\nfragment = {}\nwithin = {}\n", comment, json_string(fragment),
                       json_string(within));
}

/// The block for `rule`, limited to the `covered` regions. It is empty if no cached row supports what is
/// left.
std::string limited_block(const InducedRule& rule, const std::vector<Region>& covered,
                          const std::vector<const Row*>& rows, const Schema& schema) {
    Dnf fragment = Dnf::nothing();
    for (const Region& region : covered) {
        const Region part = region.intersect(rule.fragment);
        if (!rule.within.contains(part) && fragment.regions().size() < kMaxRegions) fragment.add(Dnf(part));
    }
    std::vector<std::string> parts;
    for (const Region& part : fragment.regions()) parts.push_back(to_sql(part, schema));
    const auto support =
        std::count_if(rows.begin(), rows.end(), [&](const Row* row) { return fragment.contains(*row); });
    return support == 0 ? ""
                        : block("support: " + counted(static_cast<size_t>(support), "row"),
                                join(parts, " OR "), to_sql(rule.within, schema));
}

}  // namespace

std::string induced_rules_text(Wrapper& wrapper, const InductionOptions& options, bool guess) {
    const Schema& schema = wrapper.schema();
    if (wrapper.services.cache == nullptr)
        throw usage_error("rules are induced from the cache, which is off");
    std::vector<View> views;
    std::vector<std::vector<const Row*>> rows_by_view;
    wrapper.services.cache->for_each_view(wrapper.source, wrapper.services.clock() - wrapper.source.ttl,
                                          [&](const View& view) {
                                              views.push_back(view);
                                              rows_by_view.emplace_back();
                                              views.back().rows->select(view.region, rows_by_view.back());
                                          });
    const std::vector<const Row*> rows = united(std::move(rows_by_view));
    const std::vector<Region> covered = coverage(views, schema);
    std::string blocks;
    for (const InducedRule& rule : induce_rules(schema, rows, options)) {
        const std::string warning =
            fmt::format("GUESS: true of {} in the cache. If any other breaks it, answers will lack rows.",
                        counted(static_cast<size_t>(rule.support), "row"));
        blocks += guess ? block(warning, to_sql(rule.fragment, schema), to_sql(rule.within, schema))
                        : limited_block(rule, covered, rows, schema);
    }
    const std::string basis =
        fmt::format("{} in {}", counted(rows.size(), "cached row"), counted(views.size(), "view"));
    if (blocks.empty())
        return fmt::format("# No rule stands out in {}. Queries that fetch more will give more to go on.\n",
                           basis);
    return fmt::format(
        "# Induced from {}. {}\n{}", basis,
        guess ? "These reach past what was fetched: keep only those that you know to be true."
              : "Each is limited to regions that were fetched whole, and held there when they were.",
        blocks);
}

}  // namespace formsql
