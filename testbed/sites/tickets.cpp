// The tickets site: booleans, timestamps and money, in JSON that is paged by offset and capped. Its clocks
// are those of Oslo, and are put back in the middle of its week.

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text/strings.hpp"
#include "base/text/units.hpp"
#include "capabilities/values/timestamp.hpp"
#include "testbed/sites/search_form.hpp"

namespace formsql {
namespace {

constexpr int64_t kTicketsPerPage = 25;
constexpr int64_t kMostTickets = 100;

enum TicketColumn : uint8_t { Id, Opened, Changed, Done, Urgent, Cost };

/// A timestamp as the site's clocks show it.
std::string local_time(const Value& timestamp) {
    const bool is_summer = timestamp.text() < "2024-10-27 01:00:00";
    return timestamp_text(first_instant_from(timestamp.text()) + (is_summer ? 2 : 1) * kOneHour);
}

std::string ticket_json(const Row& row) {
    const std::string opened = local_time(row[Opened]);
    const std::string changed = timestamp_text(first_instant_from(row[Changed].text()) - 5 * kOneHour);
    const std::string done = row[Done] == 1 ? "true" : "false";
    const std::string cost = fmt::format("${:.2f}", std::abs(row[Cost].real()));
    return fmt::format(
        R"({{"id": {}, "opened": "{}.{}.{} {}", "changed": "{}-05:00", "done": {}, "urgent": "{}", "cost": "{}"}})",
        row[Id].integer(), opened.substr(8, 2), opened.substr(5, 2), opened.substr(0, 4),
        opened.substr(11, 5), replace_all(changed, " ", "T"), row[Done].is_null() ? "null" : done,
        row[Urgent] == 1 ? "Yes" : "No", row[Cost].real() < 0 ? "(" + cost + ")" : cost);
}

template <class T>
T valid(const std::optional<T>& value, const Field& field) {
    if (!value) throw usage_error("{} is not valid.", field.name);
    return *value;
}

/// `first_day` and `last_day` are whole local days, and `after` and `before` are seconds since 1970.
bool is_wanted(const Row& row, const Field& field) {
    if (field.name.ends_with("_day")) {
        const Day opened = first_day_from(local_time(row[Opened]).substr(0, 10));
        const Day given = valid(parse_day(field.value), field);
        return field.name == "first_day" ? opened >= given : opened <= given;
    }
    if (field.name == "after" || field.name == "before") {
        const UtcTime changed = first_instant_from(row[Changed].text());
        const UtcTime given = valid(parse_integer(field.value), field) * kOneSecond;
        return field.name == "after" ? changed > given : changed < given;
    }
    if (field.name == "done") return row[Done] == (field.value == "true" ? 1 : 0);
    if (field.name == "urgent") return row[Urgent] == 1;
    if (field.name != "min_cost") return true;
    // A point groups thousands here.
    return row[Cost].real() >=
           valid(parse_real(replace_all(replace_all(field.value, ".", ""), ",", ".")), field);
}

}  // namespace

ServerResponse tickets_site(const ServerRequest& request) {
    const Fields given = request.fields();
    std::vector<const Row*> found;
    for (const Row& row : tickets().rows) {
        if (std::all_of(given.begin(), given.end(),
                        [&](const Field& field) { return is_wanted(row, field); }))
            found.push_back(&row);
    }
    std::vector<std::string> items;
    for (const Row* row : page_of(page_of(found, 0, kMostTickets),
                                  parse_integer(value_of(given, "offset")).value_or(0), kTicketsPerPage))
        items.push_back(ticket_json(*row));
    return {fmt::format("{{\"count\": {}, \"tickets\": [\n{}\n]}}\n", found.size(), join(items, ",\n")), 200,
            "application/json"};
}

}  // namespace formsql
