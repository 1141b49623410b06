#pragma once

#include "wrappers/learn/prober.hpp"

namespace formsql {

/// What was found of a site's paging, as lines of `[results]`.
struct FoundPaging {
    DraftLine line;
    size_t page_size;
    std::string onward =
        {};  ///< where a page gives the link or the token, as TOML; empty if pages are counted
    std::string field = {};

    /// Whether a page may have another after it.
    bool may_go_on(const Prober& prober, const Sample& sample) const {
        return onward.empty() ? sample.rows.size() >= page_size
                              : !prober.find(sample, onward, field.empty()).value_or("").empty();
    }
};

/// Looks for a way from `first` to a second page, and tries it.
std::optional<FoundPaging> probe_paging(Prober& prober, const Sample& first);

}  // namespace formsql
