#pragma once

#include "wrappers/learn/survey.hpp"

namespace formsql {

/// Adds to a draft what a survey has shown, and says where that is not sure.
void write_up(const Survey& survey, Prober& prober, Draft& draft);

}  // namespace formsql
