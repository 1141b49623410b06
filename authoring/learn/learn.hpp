// The `learn` command, which drafts the description of a site by sending trial searches to it.
#pragma once

#include "web/client/channel.hpp"
#include "web/client/request_budget.hpp"
#include "wrappers/config/environment.hpp"

namespace formsql {

struct LearnOptions {
    using Pairs = std::vector<std::pair<std::string, std::string>>;

    std::string url;
    Pairs examples = {};  ///< Field names, each with a value that finds rows.
    std::string name = {};
    std::string form = {};  ///< A CSS selector; if empty, the most likely form is used.

    /// Headers and login fields. Each name is paired with the environment variable that holds its value, so
    /// that the description contains no secret.
    Pairs headers = {};
    Pairs login = {};

    Limits limits = {};
    Variables variables = process_variable;
    std::function<void(const RequestBudget&)> watch = {};
    Warn trace = {};
};

/// Returns the TOML of a description for the search form, the list or the API at a URL. Throws a source Error
/// that says what to do if it finds none of these.
std::string learn(const LearnOptions& options);

}  // namespace formsql
