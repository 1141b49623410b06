// CrossSourceRules, which applies for one statement the rules that say that one source's rows are among
// another's. It uses them to list values for a mandatory column, and to answer a query from the other
// source's cached rows. It drops a rule that a row contradicts.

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

class CrossSourceRules {
public:
    using ReaderFinder = std::function<SourceReader&(std::string_view source)>;

    CrossSourceRules(Catalog& catalog, ReaderFinder readers)
        : catalog_(catalog), readers_(std::move(readers)) {}

    /// Finds a rule by which another source lists every value that one of `columns` can have in `region`.
    std::optional<Containment> supplier(const Schema& schema, const Region& region,
                                        const std::vector<size_t>& columns);

    /// Splits `region` into one region for each value that `rows` of the outer source supply. Returns nothing
    /// if a cached row contradicts the rule, which is then dropped.
    std::optional<std::vector<Region>> supplied(const Containment& containment, const Region& region,
                                                const std::vector<const Row*>& rows);

    /// Answers a native query from the cached rows of another source. Returns nothing if no rule allows it.
    std::optional<Match> match(const Schema& schema, const NativeQuery& query);

    /// Checks the views that `reader` holds against the rules, as far as the other sources are cached, and
    /// drops the rules that they contradict.
    void check(SourceReader& reader);

private:
    std::vector<Containment> containments(const Schema& schema, bool as_inner);
    std::optional<std::vector<Row>> cached_rows(const Projection& target, const Projection& other,
                                                const Region& region);
    bool holds(const Containment& containment, const Region& region, const std::set<Row>& listed,
               const View& view);

    Catalog& catalog_;
    ReaderFinder readers_;
};

}  // namespace formsql
