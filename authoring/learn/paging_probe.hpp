// Finds, for `learn`, how a site pages its results, by trying the likely ways to a second page.
#pragma once

#include "authoring/learn/prober.hpp"

namespace formsql {

/// The paging that was found, with its line for `[results]`.
struct FoundPaging {
    DraftLine line;
    size_t page_size;
    /// The locator, as TOML, of a page's link or cursor to the next; empty if pages are counted.
    std::string next_locator = {};
    std::string field = {};

    /// Whether a page may have another after it.
    bool may_have_next(const Prober& prober, const Sample& sample) const {
        return next_locator.empty() ? sample.rows.size() >= page_size
                                    : !prober.find(sample, next_locator, field.empty()).value_or("").empty();
    }
};

/// Looks for a way from `first` to a second page, and tries it.
std::optional<FoundPaging> probe_paging(Prober& prober, const Sample& first);

}  // namespace formsql
