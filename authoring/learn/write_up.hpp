// The last step of `learn`, which turns the findings of a survey into the lines of a draft description.
#pragma once

#include "authoring/learn/survey.hpp"

namespace formsql {

/// Adds the survey's findings to `draft`, and marks those that are unconfirmed.
void write_up(const Survey& survey, Prober& prober, Draft& draft);

}  // namespace formsql
