// The flights site: a GET form with menus and wild cards, whose results are a table with links to the next
// page.

#include <fmt/core.h>

#include "base/text/markup.hpp"
#include "base/text/units.hpp"
#include "testbed/sites/search_form.hpp"

namespace formsql {
namespace {

constexpr int64_t kFlightsPerPage = 20;

const std::vector<SearchField>& flight_form() {
    using enum Operator;
    static const std::vector<SearchField> fields{
        {"org", "From", 0, Equal, true, {kAirports.begin(), kAirports.end()}},
        {"dst", "To", 1, Equal, true, {kAirports.begin(), kAirports.end()}},
        {"airline", "Airline", 2, Equal, false, {kAirlines.begin(), kAirlines.end()}},
        {"stp", "Stops", 3, Equal, false, {"0", "1", "2"}},
        {"aircraft", "Aircraft", 4, Equal, false, {kAircraft.begin(), kAircraft.end()}},
        {"flt_from", "Lowest flight number", 5, GreaterEqual},
        {"flt_to", "Highest flight number", 5, LessEqual},
        {"meal", "Meal", 6, Equal, false, {kMeals.begin(), kMeals.end()}},
    };
    return fields;
}

std::string flight_results(Fields given) {
    const std::vector<const Row*> found = search(flights(), flight_form(), given);
    if (found.empty()) return R"(<p id="sorry">We have no such flight.</p>)";
    const int64_t skip = parse_integer(value_of(given, "skip")).value_or(0);
    std::string html = fmt::format(
        R"(<p id="summary">Flights found: {}</p><table id="flights"><thead><tr><th>From</th><th>To</th><th>Airline</th>)"
        "<th>Stops</th><th>Aircraft</th><th>Flight</th><th>Meal</th></tr></thead>\n<tbody>",
        found.size());
    for (const Row* row : page_of(found, skip, kFlightsPerPage)) {
        html += "<tr>";
        for (const Value& value : *row) html += "<td>" + escape_markup(value.to_text()) + "</td>";
        html += "</tr>\n";
    }
    html += "</tbody></table>";
    if (skip >= std::ssize(found) - kFlightsPerPage) return html;
    override_fields(given, {{"skip", std::to_string(skip + kFlightsPerPage)}});
    return html + fmt::format(R"(<a class="more" href="results?{}">More flights</a>)",
                              escape_markup(form_encoded(given, "UTF-8")));
}

}  // namespace

ServerResponse flights_site(const ServerRequest& request) {
    const bool is_search = request.path().ends_with("/results");
    return {html_document("Flight schedule", is_search ? flight_results(request.fields())
                                                       : html_form(flight_form(), R"(action="results")"))};
}

}  // namespace formsql
