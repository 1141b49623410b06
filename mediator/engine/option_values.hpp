#pragma once

#include "cache/matching/match.hpp"

// Each reads the value of an option, and throws a usage Error that names the option.

namespace formsql {

int64_t count_from(const std::string& option, const std::string& value, int64_t least = 0);
double number_from(const std::string& option, const std::string& value);
int64_t size_from(const std::string& option, const std::string& value);
Duration duration_from(const std::string& option, const std::string& value);
size_t choice_from(const std::string& option, const std::string& value,
                   const std::vector<std::string>& choices);
Matching matching_from(const std::string& value);

/// Whether --fetch is auto.
bool widening_from(const std::string& value);

}  // namespace formsql
