// Benchmarks the extraction of an HTML table of 1,000 rows, and for comparison Gumbo's parse of it alone.

#include <benchmark/benchmark.h>
#include <gumbo.h>

#include "testbed/sites/data.hpp"
#include "testbed/sites/sites.hpp"
#include "wrappers/extract/page.hpp"
#include "wrappers/loader/load_description.hpp"

namespace formsql {
namespace {

std::string large_page() {
    std::string html =
        "<table "
        "id=flights><thead><tr><th>From<th>To<th>Airline<th>Stops<th>Aircraft<th>Flight<th>Meal</"
        "thead><tbody>";
    for (size_t i = 0; i < 1000; ++i) {
        html += "<tr>";
        for (const Value& value : flights().rows.at(i)) html += "<td>" + value.to_text() + "</td>";
        html += "</tr>\n";
    }
    return html + "</table><p id=summary>Flights found: 1000";
}

void gumbo_alone(benchmark::State& state) {
    const std::string html = large_page();
    while (state.KeepRunning()) gumbo_destroy_output(&kGumboDefaultOptions, gumbo_parse(html.c_str()));
}

void extraction(benchmark::State& state) {
    const Description description =
        parse_description("flights", example_descriptions().at("flights.toml"), "flights.toml", {});
    const HttpResponse response{"http://h/", 200, {}, large_page()};
    while (state.KeepRunning())
        state.counters["rows"] = static_cast<double>(read_page(description, response).rows.size());
}

BENCHMARK(gumbo_alone)->Unit(benchmark::kMicrosecond);
BENCHMARK(extraction)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace formsql
