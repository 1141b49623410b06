// Parsers for the values of options: counts, sizes, durations and choices. For a bad value, each throws a
// usage Error that names the option.

#pragma once

#include "cache/matching/match.hpp"

namespace formsql {

int64_t count_from(const std::string& option, const std::string& value, int64_t min_count = 0);
double number_from(const std::string& option, const std::string& value);
int64_t size_from(const std::string& option, const std::string& value);
Duration duration_from(const std::string& option, const std::string& value);
size_t choice_from(const std::string& option, const std::string& value,
                   const std::vector<std::string>& choices);
Matching matching_from(const std::string& value);

/// Whether --fetch is auto.
bool widening_from(const std::string& value);

}  // namespace formsql
