#pragma once

#include "capabilities/forms/cdv.hpp"
#include "testbed/sites/data.hpp"
#include "web/server/http_server.hpp"

// What the sites have in common. They share no logic with the product, so that tests can trust them.

namespace formsql {

struct SearchField {
    std::string name;
    std::string label;
    size_t column;
    Operator op;
    bool required = false;
    std::vector<std::string> options = {};  ///< makes it a menu
};

/// The rows that the filled-in fields select; "any" fills none in. Throws a usage Error for a bad search.
std::vector<const Row*> search(const Dataset& data, const std::vector<SearchField>& form,
                               const Fields& given);

/// The rows from `start` on, up to `size` of them.
std::vector<const Row*> page_of(const std::vector<const Row*>& rows, int64_t start, int64_t size);

std::string html_document(std::string_view title, std::string_view body);
std::string html_form(const std::vector<SearchField>& form, std::string_view attributes,
                      std::string_view hidden = {});

ServerResponse flights_site(const ServerRequest& request);
ServerResponse hotels_site(const ServerRequest& request);
ServerResponse weather_site(const ServerRequest& request);

}  // namespace formsql
