#pragma once

#include "cache/store/store.hpp"
#include "web/sparql/canonical.hpp"
#include "web/sparql/query.hpp"

namespace formsql::sparql {

/// The name of all of the proxy's tables in the cache.
constexpr std::string_view kTableName = "sparql";

/// A shape, as a source of the cache. Its first column is named after the shape, and holds the context: the
/// graphs, and who is asking. Each node then has three: its term, and the number and the string that FILTERs
/// see in it. The last is a key for what no region can say.
class PatternTable {
public:
    enum class Holds : uint8_t {
        Solutions,  ///< of a pattern: a row has a value for each node, NULL where that is a constant
        Answers,    ///< by text; the triples are those that the query reads, and a row is one value
        Objects,
    };

    PatternTable(Holds holds, Shape shape, const std::string& endpoint, Duration ttl);
    PatternTable(const PatternTable&) = delete;
    PatternTable& operator=(const PatternTable&) = delete;

    /// What a source in the cache would be, if it is one of the proxy's.
    static std::optional<std::pair<Holds, Shape>> identify(const StoredSource& stored);

    Holds holds() const { return holds_; }
    const Shape& shape() const { return shape_; }
    const SourceRef& source() const { return source_; }
    /// The values in each row of a view. The schema's columns only place the views, and are not these.
    size_t row_width() const { return holds_ == Holds::Solutions ? shape_.nodes() : 1; }

    Region region_of(const std::vector<Term>& nodes, const std::vector<Condition>& conditions,
                     const std::string& context, const std::string& key) const;
    static Region in_context(const std::string& context);

    /// Where the views lie whose triple at `index` may be `changed`.
    Region touched_by(size_t index, const Triple& changed) const;

    /// The term that a stored row has at a node.
    static Term term_at(const View& view, const Row& row, size_t node);
    static bool agree_on(const Region& a, const Region& b, size_t node);

private:
    Holds holds_;
    Shape shape_;
    Schema schema_;
    SourceRef source_;
};

/// Where an answer belongs in the cache.
struct CacheSlot {
    std::shared_ptr<const PatternTable> table;
    Region region;
    std::vector<Term> nodes = {};
};

}  // namespace formsql::sparql
