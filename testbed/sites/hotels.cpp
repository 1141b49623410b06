// The hotels site: a POST form with a search box, whose results are cards on numbered pages.

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/text/markup.hpp"
#include "base/text/units.hpp"
#include "testbed/sites/search_form.hpp"

namespace formsql {
namespace {

constexpr int64_t kHotelsPerPage = 15;

const std::vector<SearchField>& hotel_form() {
    using enum Operator;
    static const std::vector<SearchField> fields{
        {"near", "Airport code", 2, Equal, true},     {"text", "Name contains", 1, Contains},
        {"stars", "Stars at least", 3, GreaterEqual}, {"cheapest", "Lowest price", 4, GreaterEqual},
        {"dearest", "Highest price", 4, LessEqual},
    };
    return fields;
}

std::string card(const Row& hotel) {
    const int64_t price = hotel[4].integer();
    return fmt::format(
        R"(<li class="hotel"><h3><a href="/hotels/{}">{}</a></h3> near <abbr>{}</abbr> <span class="stars">{} stars</span> <b class="price">${}</b>{}</li>)"
        "\n",
        hotel[0].integer(), escape_markup(hotel[1].text()), hotel[2].text(), hotel[3].integer(),
        price < 1000 ? std::to_string(price) : fmt::format("{},{:03}", price / 1000, price % 1000),
        hotel[5].is_null() ? "" : fmt::format(R"( <span class="rating">{:.1f}</span>)", hotel[5].real()));
}

/// A form with a button for each page, which sends the search again with that page's number.
std::string pager(const Fields& given, int64_t page, size_t found) {
    std::string html = R"(<form method="post" action="find">)";
    for (const Field& field : given) {
        if (field.name != "page")
            html += fmt::format(R"(<input type="hidden" name="{}" value="{}">)", escape_markup(field.name),
                                escape_markup(field.value));
    }
    for (int64_t number = 1; std::cmp_less((number - 1) * kHotelsPerPage, found); ++number) {
        html += fmt::format(R"(<button name="page" value="{0}"{1}>{0}</button>)", number,
                            number == page ? " disabled" : "");
    }
    return html + "</form>";
}

std::string hotel_results(const Fields& given) {
    const std::vector<const Row*> found = search(hotels(), hotel_form(), given);
    const int64_t page =
        std::clamp<int64_t>(parse_integer(value_of(given, "page")).value_or(1), 1, 1'000'000);
    std::string html = fmt::format("<h2>{} hotels</h2>\n<ul>", found.size());
    for (const Row* hotel : page_of(found, (page - 1) * kHotelsPerPage, kHotelsPerPage)) html += card(*hotel);
    return html + "</ul>" + pager(given, page, found.size());
}

}  // namespace

ServerResponse hotels_site(const ServerRequest& request) {
    return {html_document("Airport hotels", request.method == "POST"
                                                ? hotel_results(request.fields())
                                                : html_form(hotel_form(), R"(method="post" action="find")"))};
}

}  // namespace formsql
