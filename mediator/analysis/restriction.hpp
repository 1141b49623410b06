// Restriction, what a statement's text says about the rows that one reference to a source can need. The
// default value allows all rows.

#pragma once

#include "base/text/units.hpp"
#include "capabilities/forms/scan_request.hpp"
#include "capabilities/regions/dnf.hpp"

namespace formsql {

struct Restriction {
    Dnf rows = Dnf::unknown();

    /// The statement needs only this many of `rows`, and any of them will do.
    int64_t limit = kUnlimited;

    /// Whether `rows` holds all the conditions, so that those from SQLite's planner can be ignored.
    bool has_all_conditions = false;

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
