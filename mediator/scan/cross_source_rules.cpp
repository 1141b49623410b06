#include "mediator/scan/cross_source_rules.hpp"

#include "cache/matching/read_views.hpp"
#include "capabilities/forms/sql_text.hpp"

namespace formsql {
namespace {

Row projected(const Row& row, const std::vector<size_t>& columns) {
    Row values;
    values.reserve(columns.size());
    for (const size_t column : columns) values.push_back(row[column]);
    return values;
}

/// Translates `region` from the columns of `from` to the paired columns of `to`, and intersects it with the
/// condition of `to`.
std::vector<Region> translated(const Region& region, const Projection& from, const Projection& to) {
    Region result;
    for (size_t i = 0; i < from.columns.size(); ++i) {
        if (const Constraint* constraint = region.on(from.columns[i]))
            result = result.intersect(Region::where(to.columns[i], *constraint));
    }
    return to.rows.both(Dnf(result)).regions();
}

bool lies_in(const Region& region, const Projection& projection, const Schema& schema) {
    std::vector<Region> rest{region.intersect(schema.universe())};
    for (const Region& part : projection.rows.regions()) rest = subtract(rest, part);
    return std::all_of(rest.begin(), rest.end(), [](const Region& piece) { return piece.empty(); });
}

bool selects(const Projection& projection, size_t column) {
    return std::find(projection.columns.begin(), projection.columns.end(), column) !=
           projection.columns.end();
}

bool is_full_width(const Projection& projection, const Schema& schema) {
    return std::set(projection.columns.begin(), projection.columns.end()).size() == schema.size();
}

/// The constraints of `region` on the key columns alone. Returns nothing unless each has a single value.
std::optional<Region> key_region(const Schema& schema, const Region& region) {
    Region key;
    for (const size_t column : schema.key()) {
        const Constraint* constraint = region.on(column);
        if (constraint == nullptr || constraint->values().count() != 1 || constraint->values().has_null())
            return std::nullopt;
        key = key.with(column, *constraint);
    }
    return schema.key().empty() ? std::nullopt : std::optional(key);
}

/// A match whose one view is made from `tuples`, which hold the columns of `target`.
Match match_of(const Schema& schema, const Projection& target, const Region& region,
               const std::vector<Row>& tuples, const Inclusion& rule) {
    std::vector<Row> rows;
    std::set<Row> seen;
    for (const Row& tuple : tuples) {
        if (!schema.key().empty() && !seen.insert(tuple).second) continue;
        Row& row = rows.emplace_back(schema.size());
        for (size_t i = 0; i < tuple.size(); ++i) row[target.columns[i]] = tuple[i];
    }
    return {.type = MatchType::Containing,
            .views = {make_view(region, std::move(rows), {}, 0)},
            .why = rule.text,
            .by_knowledge = true};
}

}  // namespace

std::vector<Region> Containment::outer_regions(const Region& region) const {
    return translated(region, *inner, *outer);
}

std::vector<Containment> CrossSourceRules::containments(const Schema& schema, bool as_inner) {
    std::vector<Containment> found;
    for (const Inclusion& rule : catalog_.inclusions()) {
        for (const bool reversed : {false, true}) {
            const Containment containment{&rule, reversed ? &rule.other : &rule.fragment,
                                          reversed ? &rule.fragment : &rule.other};
            if ((reversed && !rule.equal) ||
                (as_inner ? containment.inner : containment.outer)->source != schema.name())
                continue;
            try {
                const auto is_dropped = [&](const Projection& side) {
                    return catalog_.wrapper(side.source).rules.is_dropped(rule.text);
                };
                if (!is_dropped(rule.fragment) && !is_dropped(rule.other)) found.push_back(containment);
            } catch (const Error& error) {
                // A usage Error means that the other source cannot be used here, so the rule is skipped.
                if (error.kind() != ErrorKind::Usage) throw;
            }
        }
    }
    return found;
}

std::optional<Containment> CrossSourceRules::supplier(const Schema& schema, const Region& region,
                                                      const std::vector<size_t>& columns) {
    for (const Containment& containment : containments(schema, true)) {
        const auto lists = [&](size_t column) {
            return selects(*containment.inner, column) && schema[column].shown;
        };
        if (std::any_of(columns.begin(), columns.end(), lists) && lies_in(region, *containment.inner, schema))
            return containment;
    }
    return std::nullopt;
}

/// Whether the rows of `view` in `region` are all `listed` by the outer source. If not, it drops the rule.
bool CrossSourceRules::holds(const Containment& containment, const Region& region,
                             const std::set<Row>& listed, const View& view) {
    const Projection& inner = *containment.inner;
    for (const Row& row : view.rows->rows()) {
        const Row tuple = projected(row, inner.columns);
        const bool has_null = std::find(tuple.begin(), tuple.end(), Value()) != tuple.end();
        if (has_null || !region.contains(row) || !inner.rows.contains(row) || listed.contains(tuple))
            continue;
        SourceReader& reader = readers_(inner.source);
        const std::string evidence =
            fmt::format("the row {}, which {} lacks", describe_row(row, reader.wrapper().schema()),
                        containment.outer->source);
        reader.wrapper().rules.drop(containment.rule->text, evidence, reader.context().warn);
        return false;
    }
    return true;
}

std::optional<std::vector<Region>> CrossSourceRules::supplied(const Containment& containment,
                                                              const Region& region,
                                                              const std::vector<const Row*>& rows) {
    std::set<Row> listed;
    for (const Row* row : rows) listed.insert(projected(*row, containment.outer->columns));
    Wrapper& wrapper = readers_(containment.inner->source).wrapper();
    bool contradicted = false;
    if (Cache* cache = wrapper.services.cache;
        cache != nullptr && !readers_(containment.inner->source).context().incomplete) {
        cache->for_each_view(wrapper.source, wrapper.services.clock() - wrapper.source.ttl,
                             [&](const View& view) {
                                 contradicted = contradicted || !holds(containment, region, listed, view);
                             });
    }
    if (contradicted) return std::nullopt;

    const std::vector<size_t> unbound = unbound_columns(wrapper.schema(), region);
    std::set<Row> distinct;
    std::vector<Region> regions;
    for (const Row& tuple : listed) {
        Region narrowed = region;
        Row bound;
        for (size_t i = 0; i < tuple.size(); ++i) {
            const size_t column = containment.inner->columns[i];
            if (std::find(unbound.begin(), unbound.end(), column) == unbound.end()) continue;
            narrowed = narrowed.intersect(Region::where(
                column, ValueSet::of(wrapper.schema()[column].type, {tuple[i]}).with_null(false)));
            bound.push_back(tuple[i]);
        }
        if (!narrowed.empty() && distinct.insert(bound).second) regions.push_back(std::move(narrowed));
    }
    return regions;
}

/// The projected rows of `other` that correspond to `region` of `target`. Returns nothing unless all of them
/// can be read without a request.
std::optional<std::vector<Row>> CrossSourceRules::cached_rows(const Projection& target,
                                                              const Projection& other, const Region& region) {
    SourceReader& reader = readers_(other.source);
    std::vector<Match> matches;
    std::vector<std::vector<const Row*>> found;
    for (const Region& part : translated(region, target, other)) {
        std::optional<Match> match = reader.views().match_completely(part);
        if (!match) return std::nullopt;
        matches.push_back(std::move(*match));
        found.emplace_back();
        read_views(reader.wrapper().schema(), newest_first(matches.back().views), part, found.back());
    }
    std::vector<Row> tuples;
    for (const Row* row : united(std::move(found))) tuples.push_back(projected(*row, other.columns));
    return tuples;
}

std::optional<Match> CrossSourceRules::match(const Schema& schema, const NativeQuery& query) {
    const Region wanted = query.filter.intersect(schema.universe());
    for (const Containment& containment : containments(schema, true)) {
        if (!lies_in(wanted, *containment.inner, schema)) continue;
        const std::optional<std::vector<Row>> rows =
            cached_rows(*containment.inner, *containment.outer, wanted);
        // The outer side may have rows that this source lacks, unless the two are equal.
        if (rows &&
            (rows->empty() || (containment.rule->equal && is_full_width(*containment.inner, schema)))) {
            return match_of(schema, *containment.inner, wanted, *rows, *containment.rule);
        }
    }
    const std::optional<Region> key = key_region(schema, wanted);
    for (const Containment& containment : key ? containments(schema, false) : std::vector<Containment>()) {
        const auto rows = is_full_width(*containment.outer, schema)
                              ? cached_rows(*containment.outer, *containment.inner, *key)
                              : std::nullopt;
        if (rows && rows->size() == 1)
            return match_of(schema, *containment.outer, *key, *rows, *containment.rule);
    }
    return std::nullopt;
}

void CrossSourceRules::check(SourceReader& reader) {
    for (const Containment& containment : containments(reader.wrapper().schema(), true)) {
        for (const ViewPtr& view : reader.views().held()) {
            const std::optional<std::vector<Row>> rows =
                view->row_count > 0 ? cached_rows(*containment.inner, *containment.outer, view->region)
                                    : std::nullopt;
            if (rows && !holds(containment, view->region, {rows->begin(), rows->end()}, *view)) break;
        }
    }
}

}  // namespace formsql
