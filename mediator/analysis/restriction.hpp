#pragma once

#include "base/text/units.hpp"
#include "capabilities/forms/scan_request.hpp"
#include "capabilities/regions/dnf.hpp"

namespace formsql {

/// What a statement's text says about the rows that one reference to a source can need.
/// The default says nothing.
struct Restriction {
    Dnf rows = Dnf::unknown();

    /// Hidden columns that a condition mentions, so that every search must bind them.
    std::vector<size_t> required = {};

    /// Any this many of `rows` will do.
    int64_t limit = kUnlimited;

    /// SQLite's planner can add nothing to `rows`.
    bool is_whole = false;

    /// False for a statement that was not parsed, whose literals only the planner has seen.
    bool is_analysed = false;

    /// What a scan asks of the source when SQLite adds the constraints in `given`.
    ScanRequest request_for(const Region& given) const {
        ScanRequest request{{}, limit};
        for (const Region& region : rows.regions()) {
            if (Region both = region.intersect(given); !both.empty())
                request.conjunctions.push_back(std::move(both));
        }
        return request;
    }
};

}  // namespace formsql
