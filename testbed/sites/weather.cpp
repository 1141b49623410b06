// The weather site: a form with a multiple choice and a range of dates, whose results are JSON paged by
// offset.

#include <fmt/core.h>

#include "base/text/json_escape.hpp"
#include "base/text/strings.hpp"
#include "base/text/units.hpp"
#include "testbed/sites/search_form.hpp"

namespace formsql {
namespace {

constexpr int64_t kDaysPerPage = 31;

const std::vector<SearchField>& weather_form() {
    using enum Operator;
    static const std::vector<SearchField> fields{
        {"station", "Airports", 0, In, true, {kAirports.begin(), kAirports.end()}},
        {"from", "First day (YYYY-MM-DD)", 1, GreaterEqual},
        {"to", "Last day", 1, LessEqual},
        {"min_high", "High of at least", 2, GreaterEqual},
    };
    return fields;
}

std::string observation(const Row& row) {
    return fmt::format(R"({{"station": "{}", "date": "{}", "high_c": {}, "rain_mm": {:.1f}, "sky": {}}})",
                       row[0].text(), row[1].text(), row[2].integer(), row[3].real(),
                       row[4].is_null() ? "null" : json_string(row[4].text()));
}

}  // namespace

ServerResponse weather_site(const ServerRequest& request) {
    if (!request.path().ends_with("/days"))
        return {html_document("Airport weather in 2025", html_form(weather_form(), R"(action="days")"))};
    const Fields given = request.fields();
    const std::vector<const Row*> found = search(weather(), weather_form(), given);
    std::vector<std::string> days;
    for (const Row* row : page_of(found, parse_integer(value_of(given, "offset")).value_or(0), kDaysPerPage))
        days.push_back(observation(*row));
    return {fmt::format("{{\"count\": {}, \"days\": [\n{}\n]}}\n", found.size(), join(days, ",\n")), 200,
            "application/json"};
}

}  // namespace formsql
