// PatternTable, which presents one shape of triple patterns to the cache as a source, so that the cache can
// match SPARQL results by region. CacheSlot is the table and the region where one result belongs.
#pragma once

#include "cache/store/store.hpp"
#include "web/sparql/canonical.hpp"
#include "web/sparql/query.hpp"

namespace formsql::sparql {

/// The name of all of the proxy's tables in the cache.
constexpr std::string_view kTableName = "sparql";

/// The first column is named after the shape, and holds the context: the graphs and the client's identity.
/// Each node of the shape then has three columns: its term, and its value as a number and as a string, for
/// FILTERs. The last column is a key for whatever a region cannot express.
class PatternTable {
public:
    enum class Holds : uint8_t {
        Solutions,  ///< The solutions of a pattern. A row has a value for each node, and NULL for a constant.
        /// Answers by query text. The shape is of the triples that the query reads, and a row is one value.
        Answers,
        Objects,
    };

    PatternTable(Holds holds, Shape shape, const std::string& endpoint, Duration ttl);
    PatternTable(const PatternTable&) = delete;
    PatternTable& operator=(const PatternTable&) = delete;

    /// The kind and the shape of a source in the cache; nothing if it is not one of the proxy's tables.
    static std::optional<std::pair<Holds, Shape>> identify(const StoredSource& stored);

    Holds holds() const { return holds_; }
    const Shape& shape() const { return shape_; }
    const SourceRef& source() const { return source_; }
    /// The number of values in a view's row. The schema's columns only describe regions, and not these
    /// values.
    size_t row_width() const { return holds_ == Holds::Solutions ? shape_.nodes() : 1; }

    Region region_of(const std::vector<Term>& nodes, const std::vector<Condition>& conditions,
                     const std::string& context, const std::string& key) const;
    static Region in_context(const std::string& context);

    /// The region of the views whose triple at `index` may match `changed`.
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
