#pragma once

#include "wrappers/learn/paging_probe.hpp"

// How a site says how many rows it found, and that it found none.

namespace formsql {

/// The short values of a JSON or XML response that are not in its rows, each with its `select`.
std::vector<std::pair<std::string, std::string>> scalars_beside_rows(const Sample& sample,
                                                                     const ListLayout& layout);

/// Where the number stands that agrees with every sample, as TOML.
std::optional<std::string> find_total(const Prober& prober, const std::optional<FoundPaging>& paging);

std::optional<int64_t> total_in(const Prober& prober, const Sample& sample, const std::string& locator);

/// Whether a total was seen to follow the search, or to equal the rows of one.
bool is_borne_out(const Prober& prober, const std::string& total);

/// `empty` or `empty_status`, unless the total or the format says it. Nothing if no sample shows it.
std::optional<DraftLines> find_empty_marker(const Prober& prober, const std::optional<std::string>& total);

}  // namespace formsql
