#pragma once

#include "web/client/channel.hpp"
#include "web/client/request_budget.hpp"
#include "wrappers/config/environment.hpp"

namespace formsql {

struct LearnOptions {
    using Pairs = std::vector<std::pair<std::string, std::string>>;

    std::string url;
    Pairs examples = {};  ///< field, value
    std::string name = {};
    std::string form = {};  ///< a CSS selector; empty for the likeliest

    /// Each with the name of the variable that holds its value, so that the description holds no secret.
    Pairs headers = {};
    Pairs login = {};

    Limits limits = {};
    Variables variables = process_variable;
    std::function<void(const RequestBudget&)> watch = {};
};

/// Drafts a description of the search form, the list or the API at a URL, by trying it. Throws a source Error
/// that says what to do if it finds none.
std::string learn(const LearnOptions& options);

}  // namespace formsql
