// Finds, for `learn`, how a site says how many rows it found, and how it says that it found none.
#pragma once

#include "authoring/learn/paging_probe.hpp"

namespace formsql {

/// The short values of a JSON or XML response that are not in its rows, each with its `select`.
std::vector<std::pair<std::string, std::string>> scalars_beside_rows(const Sample& sample,
                                                                     const ListLayout& layout);

/// The locator, as TOML, of a number that is a plausible total in every sample; nothing if there is none.
std::optional<std::string> find_total(const Prober& prober, const std::optional<FoundPaging>& paging);

std::optional<int64_t> total_in(const Prober& prober, const Sample& sample, const std::string& locator);

/// Whether the samples confirm a total: it differs between searches, or equals the number of rows of one.
bool is_confirmed_total(const Prober& prober, const std::string& total);

/// The `empty` or `empty_status` line that recognises a page with no results. There are no lines if the total
/// or the format already shows it. Returns nothing if no sample shows how the site says it.
std::optional<DraftLines> find_empty_marker(const Prober& prober, const std::optional<std::string>& total);

}  // namespace formsql
