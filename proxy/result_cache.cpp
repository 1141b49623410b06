#include "proxy/result_cache.hpp"

#include <algorithm>
#include <random>

#include "cache/store/codec.hpp"
#include "web/sparql/row_limit.hpp"

namespace formsql::sparql {
namespace {

constexpr size_t kMaxTablesRemembered = 2000;
constexpr size_t kMaxViewsFound = 256;
constexpr size_t kMaxViewsTried = 4;
constexpr size_t kMaxIndexedTriples = 8;
constexpr size_t kMaxChangesSought = 64;

/// The key of the metadata about updates. It holds a number that each update changes and, for each update
/// that has not ended, the deadline until which nothing is stored.
constexpr std::string_view kUpdates = "updates";

std::set<Time> deadlines_in(const std::string& metadata) {
    const Row values = metadata.empty() ? Row() : decode_row(metadata);
    std::set<Time> deadlines;
    for (size_t i = 1; i < values.size(); ++i)
        deadlines.emplace(values[i].is_integer() ? values[i].integer() : 0);
    return deadlines;
}

std::string encode_footprint(const Footprint& footprint) {
    Row values;
    for (const auto& [triple, graphs] : footprint)
        values.insert(values.end(), {triple[0].code(), triple[1].code(), triple[2].code(),
                                     encode_row(Row(graphs.begin(), graphs.end()))});
    return encode_row(values);
}

Footprint decode_footprint(const std::string& bytes) {
    const Row values = decode_row(bytes);
    Footprint footprint;
    for (size_t i = 0; i + 3 < values.size(); i += 4) {
        footprint.push_back(
            {{Term(values[i].to_text()), Term(values[i + 1].to_text()), Term(values[i + 2].to_text())}});
        for (const Value& graph : decode_row(values[i + 3].to_text()))
            footprint.back().graphs.push_back(graph.to_text());
    }
    return footprint;
}

/// Summarises `footprint` as at most `limit` triples of IRIs and wildcards, which match all that it does.
std::vector<Triple> outline_of(const Footprint& footprint, size_t limit) {
    for (const bool predicates_only : {false, true}) {
        std::set<Triple> triples;
        for (const Quad& quad : footprint) {
            Triple triple;
            for (const Position position : {kSubject, kPredicate, kObject}) {
                if (quad.triple[position].is(Term::Kind::Iri) && (position == kPredicate || !predicates_only))
                    triple[position] = quad.triple[position];
            }
            triples.insert(std::move(triple));
        }
        if (triples.size() <= limit) return {triples.begin(), triples.end()};
    }
    return {Triple()};
}

/// The cache key of a pattern's opaque FILTERs. It ignores their order and the names of variables.
std::string key_of_filters(const Pattern& pattern, const std::vector<Term>& nodes) {
    std::set<std::string> filters;
    for (const std::vector<Term>& pieces : pattern.opaque) {
        std::string text;
        for (const Term& piece : pieces)
            text += (piece.is(Term::Kind::Variable)
                         ? "?" + std::to_string(std::find(nodes.begin(), nodes.end(), piece) - nodes.begin())
                         : piece.to_sparql()) +
                    " ";
        filters.insert(text);
    }
    return join({filters.begin(), filters.end()}, "\n");
}

}  // namespace

ResultCache::ResultCache(Cache& cache, std::string endpoint, Settings settings, Clock clock)
    : cache_(cache),
      endpoint_(std::move(endpoint)),
      settings_(std::move(settings)),
      clock_(std::move(clock)),
      metadata_id_(make_source_id(kTableName, endpoint_)) {}

ResultCache::Snapshot ResultCache::now() const {
    return {clock_(), cache_.metadata(metadata_id_, kUpdates).value_or("")};
}

bool ResultCache::may_be_cut(int64_t rows) const {
    return looks_like_a_limit(rows) || (rows > 0 && rows == settings_.cap);
}

std::shared_ptr<const PatternTable> ResultCache::table(PatternTable::Holds holds, const Shape& shape) {
    const MutexLock lock(mutex_);
    if (tables_.size() > kMaxTablesRemembered) tables_.clear();
    std::shared_ptr<const PatternTable>& entry = tables_[{holds, shape}];
    if (!entry) entry = std::make_shared<const PatternTable>(holds, shape, endpoint_, settings_.ttl);
    return entry;
}

std::vector<std::shared_ptr<const PatternTable>> ResultCache::tables(
    const std::vector<StoredSource>& stored) {
    std::vector<std::shared_ptr<const PatternTable>> found;
    for (const StoredSource& source : stored) {
        const auto identity = PatternTable::identify(source);
        if (!identity) continue;
        std::shared_ptr<const PatternTable> candidate = table(identity->first, identity->second);
        if (candidate->source().id == source.id) found.push_back(std::move(candidate));
    }
    return found;
}

std::vector<CacheSlot> ResultCache::slots_of(const Pattern& pattern, const std::string& context) {
    std::vector<CacheSlot> slots;
    for (Canonical& form : canonical_forms(pattern.triples, inverses())) {
        const std::shared_ptr<const PatternTable> pattern_table =
            table(PatternTable::Holds::Solutions, form.shape);
        Region region = pattern_table->region_of(form.nodes, pattern.conditions, context,
                                                 key_of_filters(pattern, form.nodes));
        if (!region.empty()) slots.push_back({pattern_table, std::move(region), std::move(form.nodes)});
    }
    return slots;
}

CacheSlot ResultCache::slot_of_answer(const Footprint& footprint, const std::string& context,
                                      const std::string& key) {
    Shape shape;
    std::vector<Term> nodes;
    for (const Triple& triple : outline_of(footprint, kMaxIndexedTriples)) {
        shape.triples.push_back({nodes.size(), nodes.size() + 1, nodes.size() + 2});
        nodes.insert(nodes.end(), triple.begin(), triple.end());
    }
    const std::shared_ptr<const PatternTable> pattern_table = table(PatternTable::Holds::Answers, shape);
    return {pattern_table, pattern_table->region_of(nodes, {}, context, key)};
}

CacheSlot ResultCache::slot_of_object(const std::string& context, const std::string& key) {
    const std::shared_ptr<const PatternTable> pattern_table = table(PatternTable::Holds::Objects, {});
    return {pattern_table, pattern_table->region_of({}, {}, context, key)};
}

ViewPtr ResultCache::find(const CacheSlot& slot, const std::function<bool(const View&)>& take) {
    const SourceRef& source = slot.table->source();
    const Relation relation =
        slot.table->holds() == PatternTable::Holds::Solutions ? Relation::Containing : Relation::Same;
    std::vector<ViewPtr> views = cache_.find(source, slot.region, relation, kMaxViewsFound, oldest_trusted());
    const auto rank = [&](const ViewPtr& view) {
        return std::pair(view->region != slot.region, view->row_count);
    };
    std::sort(views.begin(), views.end(),
              [&](const ViewPtr& a, const ViewPtr& b) { return rank(a) < rank(b); });
    views.resize(std::min(views.size(), kMaxViewsTried));
    for (const ViewPtr& view : views) {
        ViewPtr pinned = cache_.pin(view, slot.table->row_width());
        if (!pinned || !take(*pinned)) continue;
        cache_.count_use(view->id);
        return pinned;
    }
    return nullptr;
}

ViewId ResultCache::put(const CacheSlot& slot, std::vector<Row> rows, const Footprint& footprint,
                        const Snapshot& begun) {
    if (const std::set<Time> deadlines = deadlines_in(begun.updates);
        deadlines.upper_bound(begun.time) != deadlines.end())
        return 0;
    const ViewPtr view = make_view(slot.region, std::move(rows), begun.time, 1,
                                   encode_footprint(with_inverses(footprint, inverses())));
    ViewId id = 0;
    cache_.edit([&](const Cache::Editor& editor) {
        if (editor.metadata(metadata_id_, kUpdates).value_or("") == begun.updates)
            id = editor.put(slot.table->source(), *view);
    });
    return id;
}

void ResultCache::remove_touched(const Cache::Editor& editor, const PatternTable& table,
                                 const Footprint& changes) const {
    std::map<ViewId, ViewPtr> candidates;
    for (const Triple& changed : outline_of(changes, kMaxChangesSought)) {
        for (size_t i = 0; i < table.shape().triples.size(); ++i) {
            for (const ViewPtr& view : editor.overlapping(table.source(), table.touched_by(i, changed)))
                candidates.emplace(view->id, view);
        }
    }
    for (const auto& [id, view] : candidates) {
        if (may_overlap(decode_footprint(view->annotation), changes)) editor.remove(id);
    }
}

void ResultCache::update(const Footprint& changes,
                         const std::function<void(std::set<Time>&)>& change_deadlines) {
    const Footprint both_ways = with_inverses(changes, inverses());
    std::random_device random;  // A counter would repeat its values after the cache is cleared.
    cache_.edit([&](const Cache::Editor& editor) {
        std::set<Time> deadlines = deadlines_in(editor.metadata(metadata_id_, kUpdates).value_or(""));
        deadlines.erase(deadlines.begin(), deadlines.upper_bound(clock_()));
        change_deadlines(deadlines);
        Row metadata{int64_t{random()} << 31U ^ random()};
        for (const Time deadline : deadlines) metadata.emplace_back(deadline.count());
        editor.set_metadata(metadata_id_, kUpdates, encode_row(metadata));
        for (const std::shared_ptr<const PatternTable>& pattern_table : tables(editor.sources()))
            remove_touched(editor, *pattern_table, both_ways);
    });
}

Time ResultCache::begin_update(const Footprint& changes, Duration longest) {
    Time deadline{};
    update(changes, [&](std::set<Time>& deadlines) {
        // The deadline also identifies the update, so it must be unique.
        deadline = clock_() + longest;
        while (deadlines.contains(deadline)) deadline += Duration(1);
        deadlines.insert(deadline);
    });
    return deadline;
}

void ResultCache::end_update(const Footprint& changes, Time closed_until) {
    update(changes, [&](std::set<Time>& deadlines) { deadlines.erase(closed_until); });
}

}  // namespace formsql::sparql
