// The search forms and HTML that the testbed's sites share. The sites search with none of the product's
// logic, so that tests can trust them.
#pragma once

#include "capabilities/forms/cdv.hpp"
#include "testbed/sites/data.hpp"
#include "web/server/http_server.hpp"

namespace formsql {

struct SearchField {
    std::string name;
    std::string label;
    size_t column;
    Operator op;
    bool required = false;
    std::vector<std::string> options = {};  ///< If there are any, the field is a menu.
};

/// The rows that the filled-in fields select. The value "any" counts as blank. Throws a usage Error for a bad
/// search.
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
ServerResponse tickets_site(const ServerRequest& request);

}  // namespace formsql
