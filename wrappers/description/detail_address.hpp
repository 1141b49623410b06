// DetailAddress, which turns the value of a link column into the URL of a detail page.
#pragma once

#include <string>
#include <vector>

namespace formsql {

struct DetailAddress {
    std::string base;                       ///< The URL against which a link is resolved.
    std::string url = {};                   ///< If it is set, the value goes in place of its "{}".
    std::vector<std::string> origins = {};  ///< URLs whose origins may be asked.

    /// The part of a value that says which page is meant. It is empty if the value stands for no page.
    std::string page_name(const std::string& value) const {
        return url.empty() ? value.substr(0, value.find('#')) : value;
    }

    /// The URL of a page, which may hold secrets. Throws a source Error if it may not be fetched.
    std::string url_of(const std::string& page_name) const;
};

}  // namespace formsql
