#include "wrappers/search/lone_cursor.hpp"

#include <algorithm>

#include "base/text/strings.hpp"
#include "web/http/url.hpp"
#include "wrappers/site/search_fields.hpp"

namespace formsql {

PageAddress lone_cursor_address(const Description& description, Fields fields, const Fields& cursor,
                                std::vector<std::string> kept) {
    Description reduced = description;
    RequestSpec& spec = reduced.request;
    const std::string query = query_of(spec.url);
    spec.url = without_query(spec.url);
    for (std::string& name : placeholders_in(spec.url)) kept.push_back(std::move(name));
    const auto is_left_out = [&](const Field& field) {
        return std::find(kept.begin(), kept.end(), field.name) == kept.end();
    };
    char mark = '?';
    for (const std::string_view parameter : split(query, '&')) {
        if (parameter.empty()) continue;
        const Field field = form_decoded(parameter).front();
        const bool takes_cursor = field.value.size() > 2 && field.value.starts_with('{') &&
                                  has_field(cursor, field.value.substr(1, field.value.size() - 2));
        if (takes_cursor || !is_left_out(field))
            spec.url.append(1, std::exchange(mark, '&')).append(parameter);
    }
    std::erase_if(spec.fields, is_left_out);
    std::erase_if(fields, is_left_out);
    override_fields(fields, cursor);
    HttpRequest request = search_request(reduced, nullptr, fields);
    return {.url = std::move(request.url),
            .body = std::move(request.body),
            .headers = std::move(request.headers)};
}

}  // namespace formsql
