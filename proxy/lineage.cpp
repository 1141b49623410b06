#include "proxy/lineage.hpp"

#include <algorithm>
#include <cmath>

#include "proxy/solutions.hpp"

namespace formsql::sparql {
namespace {

struct Contributor {
    std::shared_ptr<const PatternTable> table;
    ViewPtr view;
    Usage usage;
};

/// The triples that a view's solutions matched. A triple whose object is a typed constant of the query is
/// left out, since the store may hold another spelling of that value.
std::set<Triple> lineage_of(const PatternTable& table, const View& view) {
    std::set<Triple> triples;
    for (const Row& row : view.rows->rows()) {
        for (const auto& [subject, predicate, object] : table.shape().triples) {
            Triple triple{PatternTable::term_at(view, row, subject),
                          PatternTable::term_at(view, row, predicate),
                          PatternTable::term_at(view, row, object)};
            if (!row[object].is_null() || triple[kObject].datatype().empty())
                triples.insert(std::move(triple));
        }
    }
    return triples;
}

/// Matches the pattern `wanted` against the triple `held`. Returns the bindings only if the match is certain.
std::optional<Solution> fit(const Triple& wanted, const Triple& held, const Solutions& heading,
                            const std::vector<Condition>& conditions) {
    Solution row(heading.variables.size());
    for (const Position position : {kSubject, kPredicate, kObject}) {
        const Term& value = held[position];
        Term* bound = wanted[position].is_constant() ? nullptr : &row[heading.column(wanted[position])];
        const auto passes = [&](const Condition& condition) {
            return condition.variable != wanted[position] || condition.judge(value) == Verdict::Yes;
        };
        if (bound == nullptr ? same(value, wanted[position]) != Verdict::Yes
                             : bound->is_constant() && *bound != value)
            return std::nullopt;
        if (!std::all_of(conditions.begin(), conditions.end(), passes)) return std::nullopt;
        if (bound != nullptr) *bound = value;
    }
    return row;
}

Solutions matches_in(const std::multimap<Term, Triple>& graph, const Triple& wanted,
                     const std::vector<Condition>& conditions) {
    Solutions found{Pattern{{wanted}}.variables()};
    auto [at, end] = wanted[kPredicate].is_constant() ? graph.equal_range(wanted[kPredicate])
                                                      : std::pair(graph.begin(), graph.end());
    for (; at != end; ++at) {
        if (std::optional<Solution> row = fit(wanted, at->second, found, conditions))
            found.rows.push_back(std::move(*row));
    }
    return found;
}

/// Joins the parts. Each step takes the smallest part that shares a variable with the result so far.
std::optional<Solutions> join_all(std::vector<Solutions> parts) {
    std::optional<Solutions> known = Solutions{{}, {Solution()}};
    const auto rank = [&](const Solutions& part) {
        const bool is_apart =
            std::find_first_of(part.variables.begin(), part.variables.end(), known->variables.begin(),
                               known->variables.end()) == part.variables.end();
        return std::pair(is_apart, part.rows.size());
    };
    while (known && !parts.empty()) {
        const auto next =
            std::min_element(parts.begin(), parts.end(),
                             [&](const Solutions& a, const Solutions& b) { return rank(a) < rank(b); });
        known = joined(*known, *next);
        parts.erase(next);
    }
    return known;
}

}  // namespace

/// Each use of a view counts as a use of every triple in its lineage. If there are too many triples, the
/// least recently used views are left out.
Lineage::Graph Lineage::build_graph(const std::string& context, const ResultCache::Snapshot& now) {
    Cache& cache = results_.cache();
    std::vector<Contributor> contributors;
    for (const std::shared_ptr<const PatternTable>& table : results_.tables(cache.sources())) {
        if (table->holds() != PatternTable::Holds::Solutions) continue;
        for (const ViewPtr& view :
             cache.find(table->source(), PatternTable::in_context(context), Relation::Overlapping,
                        settings_.max_triples, results_.oldest_trusted())) {
            if (const std::optional<Usage> usage = cache.usage(view->id))
                contributors.push_back({table, view, *usage});
        }
    }
    std::sort(contributors.begin(), contributors.end(),
              [](const Contributor& a, const Contributor& b) { return a.usage.used > b.usage.used; });
    Graph graph{now, now.time, queries_ / settings_.epoch, {}};
    std::map<Triple, int64_t> uses;
    for (const auto& [table, view, usage] : contributors) {
        const ViewPtr pinned =
            uses.size() < settings_.max_triples ? cache.pin(view, table->row_width()) : nullptr;
        for (const Triple& triple : pinned ? lineage_of(*table, *pinned) : std::set<Triple>())
            uses[triple] += 1 + usage.hits;
        if (pinned) graph.oldest = std::min(graph.oldest, view->fetched_at);
    }
    for (const auto& [triple, count] : uses) {
        if (std::log1p(static_cast<double>(count)) > settings_.threshold)
            graph.triples.emplace(triple[kPredicate], triple);
    }
    return graph;
}

std::shared_ptr<const Lineage::Graph> Lineage::graph_for(const std::string& context,
                                                         const ResultCache::Snapshot& now) {
    const MutexLock lock(mutex_);
    std::erase_if(graphs_, [&](const auto& entry) {
        const Graph& graph = *entry.second;
        return graph.epoch != queries_ / settings_.epoch || graph.built.updates != now.updates ||
               graph.oldest < results_.oldest_trusted();
    });
    if (!graphs_.contains(context))
        graphs_[context] = std::make_shared<const Graph>(build_graph(context, now));
    return graphs_.at(context);
}

std::optional<Solutions> Lineage::solve(const Pattern& pattern, const std::string& context,
                                        const ResultCache::Snapshot& now) {
    if (!pattern.opaque.empty()) return std::nullopt;
    const std::shared_ptr<const Graph> graph = graph_for(context, now);
    const Canonical form = canonical_forms(pattern.triples, results_.inverses()).front();
    std::vector<Solutions> parts;
    for (const auto& [subject, predicate, object] : form.shape.triples)
        parts.push_back(matches_in(graph->triples,
                                   {form.nodes[subject], form.nodes[predicate], form.nodes[object]},
                                   pattern.conditions));
    std::optional<Solutions> found = join_all(std::move(parts));
    return found && !found->rows.empty() ? found : std::nullopt;
}

}  // namespace formsql::sparql
