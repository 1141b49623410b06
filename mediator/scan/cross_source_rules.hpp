#pragma once

#include "mediator/catalog/catalog.hpp"
#include "wrappers/reader/source_reader.hpp"

namespace formsql {

/// One direction of an Inclusion: every row of `inner` is a row of `outer`.
struct Containment {
    const Inclusion* rule;
    const Projection* inner;
    const Projection* outer;

    /// The rows of the outer source that can stand for the inner source's rows in `region`.
    std::vector<Region> outer_regions(const Region& region) const;
};

/// Uses the rules that relate one source to another, for one statement.
class CrossSourceRules {
public:
    using ReaderFinder = std::function<SourceReader&(std::string_view source)>;

    CrossSourceRules(Catalog& catalog, ReaderFinder readers)
        : catalog_(catalog), readers_(std::move(readers)) {}

    /// A rule by which another source lists every value that `columns` can have in `region`.
    std::optional<Containment> supplier(const Schema& schema, const Region& region,
                                        const std::vector<size_t>& columns);

    /// `region`, narrowed to each of the values in `rows` of the outer source. Nothing if a cached row
    /// contradicts the rule, which is then dropped.
    std::optional<std::vector<Region>> supplied(const Containment& containment, const Region& region,
                                                const std::vector<const Row*>& rows);

    /// Answers a native query from the cached rows of another source.
    std::optional<Match> match(const Schema& schema, const NativeQuery& query);

    /// Holds what an inquiry has fetched against the rules, as far as the other sources are cached.
    void check(SourceReader& reader);

private:
    std::vector<Containment> containments(const Schema& schema, bool as_inner);
    std::optional<std::vector<Row>> cached_rows(const Projection& own, const Projection& other,
                                                const Region& region);
    bool holds(const Containment& containment, const Region& region, const std::set<Row>& listed,
               const View& view);

    Catalog& catalog_;
    ReaderFinder readers_;
};

}  // namespace formsql
