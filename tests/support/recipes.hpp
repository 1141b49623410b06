// Recipe, a section of the cookbook, read from its Markdown. docs/cookbook/README.md explains the form.

#pragma once

#include <filesystem>
#include <map>
#include <ostream>

#include "web/server/http_server.hpp"

namespace formsql {

constexpr std::string_view kRecipeSite = "https://shop.example";

struct Exchange {
    ServerRequest request;
    ServerResponse response;

    /// Whether `sent` is this request. It may have more headers, and its fields may be encoded or in another
    /// order.
    bool is_for(const ServerRequest& sent) const;
};

struct Recipe {
    std::string name;
    std::vector<Exchange> exchanges = {};
    std::map<std::string, std::string> files = {};
    std::string commands = {};
    std::string output = {};
};

inline std::ostream& operator<<(std::ostream& out, const Recipe& recipe) {
    return out << recipe.name;
}

/// The recipes on all pages of `folder` but its README.
std::vector<Recipe> read_recipes(const std::filesystem::path& folder);

}  // namespace formsql
